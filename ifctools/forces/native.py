"""Write the product's own force table."""

import csv
from collections.abc import Iterator
from io import StringIO
from pathlib import Path

import numpy as np

from checks.members.inputs import Rows
from ifctools.forces.array import Forces
from ifctools.forces.combining.case_names import with_envelopes_named
from ifctools.forces.reading.block import FORMULA_STARTS
from ifctools.model.force_table import Case
from ifctools.model.model import Model

HEADER = "member,combination,x [m],N [kN],Vy [kN],Vz [kN],Mx [kNm],My [kNm],Mz [kNm]"
_SCALE = np.array([1e3, 1e3, 1e3, 1e6, 1e6, 1e6])
_CHUNK = 100_000


def write_native(forces: Forces, model: Model, path: Path) -> None:
    """Members go by GlobalId. Reading the file again gives the same utilisations, and no pass that was withheld."""
    by_name = with_envelopes_named([Case(name) for name in (*forces.uls.names, *forces.sls.names)])
    has_envelopes = any((*forces.uls.envelope, *forces.sls.envelope, *(case.envelope for case in by_name)))
    members = [_cell(member.id) for member in model.members]
    reasons = {i: _cell("; ".join(texts)) for i, m in enumerate(model.members) if (texts := forces.reasons.get(m.id))}
    encoding = _encoding("".join((*members, *reasons.values(), *forces.uls.names, *forces.sls.names)))
    with path.open("w", encoding=encoding, newline="") as file:
        further = {"envelope": has_envelopes, "sway included": forces.sway_included, "incomplete": reasons}
        file.write(",".join([HEADER, "limit state", *filter(further.get, further)]) + "\n")
        for state, rows in (("ULS", forces.uls), ("SLS", forces.sls)):
            kinds = [(",yes" if envelope else ",no") * has_envelopes for envelope in rows.envelope.tolist()]
            file.writelines(_chunks(rows, members, [state + k + ",yes" * forces.sway_included for k in kinds], reasons))


def write_template(model: Model, path: Path) -> None:
    """A row for each member, to be filled in. Its force cells are empty, so that none passes on zeros by oversight."""
    lines = [f"{HEADER},name,length [m]\n"]
    lines += [f"{_cell(m.id)},ULS1,,,,,,,,{_cell(m.name)},{m.length / 1000:.3f}\n" for m in model.members]
    text = "".join(lines)
    path.write_text(text, encoding=_encoding(text), newline="")


def _encoding(text: str) -> str:
    """Excel reads UTF-8 as such only behind a byte-order mark."""
    return "utf-8" if text.isascii() else "utf-8-sig"


def _cell(text: str) -> str:
    """Quoted where needed, and behind an apostrophe where a spreadsheet would take it for a formula."""
    text = " ".join(text.split())
    line = StringIO()
    writer = csv.writer(line, lineterminator="", quoting=csv.QUOTE_ALL if ";" in text else csv.QUOTE_MINIMAL)
    writer.writerow(["'" * text.startswith(FORMULA_STARTS) + text])
    return line.getvalue()


def _chunks(rows: Rows, members: list[str], tails: list[str], reasons: dict[int, str]) -> Iterator[str]:
    """`tails` are by combination. A member's reasons stand on its first row."""
    is_first = np.diff(rows.member, prepend=-1) != 0
    names = [_cell(name) for name in rows.names]
    line = "%s,%s,%s" + ",%.10g" * 6 + ",%s\n"
    for start in range(0, len(rows.x), _CHUNK):
        part = slice(start, start + _CHUNK)
        positions, position = np.unique(rows.x[part], return_inverse=True)
        xs = ["" if np.isnan(x) else f"{x / 1000:.10g}" for x in positions.tolist()]
        combination = rows.combination[part].tolist()
        member, ends = rows.member[part].tolist(), [tails[i] for i in combination]
        if reasons:
            shown = (reasons.get(i, "") * first for i, first in zip(member, is_first[part].tolist(), strict=True))
            ends = [f"{end},{reason}" for end, reason in zip(ends, shown, strict=True)]
        columns = (
            map(members.__getitem__, member),
            map(names.__getitem__, combination),
            map(xs.__getitem__, position.tolist()),
            *(np.round(rows.values[part], 6) / _SCALE + 0.0).T.tolist(),
            ends,
        )
        yield "".join(map(line.__mod__, zip(*columns, strict=True)))
