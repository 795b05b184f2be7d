import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.sections import get_section, section_from_name
from checks.sections.catalogue.tables import sizes_of

SPELLINGS = {
    "HEA 180": ["HEA180", "HE180A", "HE 180 A", "HE-A 180", "HE A 180", "he180a", "IPBl 180", "Beam_HEA180_S355"],
    "HEB 220": ["HE220B", "IPB 220", "HEB-Beams:HEB 220:123456", "HE 220 B | EN 10365:2017"],
    "HEAA 200": ["HEAA200", "HE200AA", "HE-AA 200", "HE 200 AA", "HEA 200 A"],
    "HEM 300": ["IPBv 300"],
    "IPE 300": ["IPE300", "IPE-300", "IPE 300 A36", "IPE 300 at roof", "IPE300\r\n", "ＩＰＥ３００"],
    "IPE A 300": ["IPE A 300", "IPEa300", "IPE300A", "IPE 300 A"],
    "IPE O 300": ["IPEo 300"],
    "IPE 750x147": ["IPE750*147"],
    "1/2 IPE 300": ["1/2IPE300", "½ IPE 300", "IPET 300", "Half IPE300"],
    "IPN 200": ["INP200", "I200"],
    "HD 400x216": ["HD400*216"],
    "HP 305x110": ["HP305x110"],
    "UB 406x140x46": ["UB406*140*46", "UKB406X140X46", "406x140x46 UB", "UB-Universal Beams:406×140×46:99"],
    "UC 305x305x97": ["UKC305X305X97", "UC 305/305/97", "UC305x305x96.9"],
    "310UC96.8": ["NZ-UC-Column:310UC96.8", "310UC97"],
    "300PFC": ["300PFC40.1"],
    "W 16x36": ["W16x36", "W16X36"],
    "W 410x60": ["W410X60", "M_W-Wide Flange:W410X60:1", "W410x180x60"],
    "WT 4x9": ["WT4x9"],
    "UPN 200": ["UNP200", "U200"],
    "UPE 200": ["UPE200"],
    "PFC 200x90x30": ["UKPFC200x90x30", "PFC200*90"],
    "C 10x15.3": ["C10x15.3", "C250X22.8"],
    "SHS 80x80x4 cold-formed": [
        *("K80/4", "K80/80/4", "H80/80/4", "SHS80/80/4.0", "80x4.0SHS", "RHS80*4", "CFRHS80X80X4", "KKR 80x80x4"),
        *("HUP80x80x4", "QRO 80x4 (K)", "TCAR 80x4", "SHS 80x4 hot-dip galvanised", "SHS 80x4 warm verzinkt"),
    ],
    "SHS 80x80x4 hot-finished": [
        *("HFRHS80X80X4", "VKR80x80x4", "MSH 80x80x4", "QRO 80x4 (warmgefertigt)", "SHS 80x4 EN 10210", "SHS80x4HF"),
    ],
    "RHS 150x100x8 cold-formed": ["RHS150/100/8.0", "RRO 150x100x8", "RHS 100x150x8", "TREC 150x100x8"],
    "SHS 85x85x4.5 cold-formed": ["SHS 85x4,5"],
    "CHS 152.4x12.5 cold-formed": ["B152.4/12.5", "B152.4x12.5", "K152,4/12,5"],
    "CHS 114.3x4 cold-formed": ["RO114.3/4", "CHS114.3*4", "TRON 114x4", "PD114.3*4", "Ø114,3x4"],
    "CHS 65x2.5 cold-formed": ["BUIS65*2.5"],
    "HSS 6x6x3/8": ["HSS6x6x.375", "TS6X6X3/8", "HSS152X152X9.5"],
    "HSS 6.625x0.280": ["HSS6.625X0.280"],
    "PIPE 4 STD": ["PIPE-4-STD", "Pipe4STD"],
    "PIPE 1-1/2 XS": ["PIPE1-1/2XS"],
    "L 150x100x10": ["L150/100/10", "L150/100/10 (?)", "L100*150*10", "HFLue150x100x10", "CAI 150x100x10"],
    "L 120x120x12": ["L120/12", "CAE 120x12"],
    "L 75x75x7": ["HFLeq75x75x7"],
    "L 4x3-1/2x3/8": ["L4X3-1/2X3/8", "L4x3 1/2x3/8", "L4x3½x⅜"],
    "2 L 100x100x10 gap 0": ["2L100x10", "2 x L100x100x10"],
    "FL 220x15": ["STRIP15*220", "PL15*220", "Strip 220x15", "stripstaal 220/15", "FLT15*220"],
    "FL 234.9x9.5": ["PL9.5X234.9"],
    "FL 203.2x25.4": ["PL1x8"],
    "FL 25.4x6.35": ['FB1/4"x1"'],
    "RD 20": ["R20", "D20", "RD20", "Ø20", "Rundstahl 20"],
    "RD 19.05": ["RB3/4"],
    "I 800x300x10x20": ["WI800-10-20*300", "IS 800/300/10/20/0", "I 800x300x10x20"],
    "I 800x300x10x20/400x25": ["WI800-10-20*300-25*400", "I 800x300x10x20/400x25"],
    "U 200x80x6x10": ["U 200x80x6x10"],
    "T 150x120x8x12": ["T 150x120x8x12"],
}


@pytest.mark.parametrize(("text", "name"), [(text, name) for name, texts in SPELLINGS.items() for text in texts])
def test_spelling(text, name):
    assert get_section(text).name == name


@pytest.mark.parametrize(
    "text",
    [
        *("", "BEAM", "k2", "Steel Grid Member", "ISLB600", "MOER_M16", "300x300", "B12", "C1", "HEA balk 18"),
        *("L 150x100", "RHS 200x100", "RHS 200x50", "HE200", "HEA 210", "IPE3000", "IPE300X", "W16x35", "PL10"),
        *("SHS 100x100x60", "CHS 100x0", "PIPE300", "UB 406x140", "1/2 HEA 210", "1/4 IPE300", "RD0"),
    ],
)
def test_what_is_incomplete_or_unknown_is_left_to_the_geometry(text):
    assert section_from_name(text) is None


def test_an_unstated_forming_is_an_assumption():
    assert "cold-formed" in section_from_name("SHS150/150/8.0").assumptions[0]
    assert section_from_name("SHS 150x150x8 hot-finished").assumptions == ()


def test_piece_marks_are_doubtful():
    assert not any(section_from_name(mark).certain for mark in ("D20", "U100", "T50", "rb5"))
    assert section_from_name("D20 IPE300").section.name == "IPE 300"


def test_unknown_name_suggests_near_ones():
    with pytest.raises(ValueError, match="HEB 200"):
        get_section("HEB 2000")


@settings(max_examples=200)
@given(
    st.sampled_from(sizes_of()),
    st.sampled_from(["{}", "Beams:{}:417230", " {}\n", "{} (S355)", "steel_{}"]),
    st.sampled_from(["x", "X", "*", "×"]),
    st.sampled_from([str, str.lower, str.upper, lambda text: text.replace(".", ",")]),
)
def test_a_catalogue_name_survives_retyping(size, frame, times, retype):
    assert get_section(frame.format(retype(size.name.replace("x", times)))).name == size.name


PIECES = ["HE", "A", "IPE", "L", "2", "HSS", "SHS", "CHS", "PL", "W", "RB", "WI", "PIPE", "STD", "1/2", "3/8", "0"]
PIECES += ["4", "10", "100", "300", "x", "*", "/", "-", " ", ".", ",", '"']


@settings(max_examples=400)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gives_a_real_section_or_nothing(text):
    match = section_from_name(text)
    assert match is None or 0 < match.section.A <= match.section.h * match.section.b * (1 + 1e-9)
