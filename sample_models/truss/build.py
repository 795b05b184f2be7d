"""Build a Warren roof truss of square hollow sections: python -m sample_models.truss.build"""

from pathlib import Path

from sample_models.authoring import IfcAuthor

PANEL, PANELS, DEPTH = 3000, 6, 1500  # mm
OVERHANG = 450  # mm of chord past its last node, so that its open end is clear of the joint
CHORD, DIAGONAL = "SHS 120x120x6.3 hot-finished", "SHS 60x60x4 hot-finished"


def build_model(path: Path) -> None:
    author, span = IfcAuthor("Truss"), PANEL * PANELS
    author.add_member("Top chord", CHORD, (-OVERHANG, 0, DEPTH), (span + OVERHANG, 0, DEPTH))
    author.add_member("Bottom chord", CHORD, (PANEL / 2 - OVERHANG, 0, 0), (span - PANEL / 2 + OVERHANG, 0, 0))
    for i in range(2 * PANELS):
        foot, head = (i // 2 + 0.5) * PANEL, (i + 1) // 2 * PANEL
        author.add_member(f"Diagonal {i + 1}", DIAGONAL, (foot, 0, 0), (head, 0, DEPTH), ifc_class="IfcMember")
    author.write(path)


if __name__ == "__main__":
    build_model(Path(__file__).with_name("truss.ifc"))
