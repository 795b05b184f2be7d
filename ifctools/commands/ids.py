"""`ids`: hand out the IDS file that states what an export needs to contain."""

from importlib.resources import files
from pathlib import Path

from ifctools.commands import OK
from ifctools.export.atomic import write_together

NAME = "steel-export.ids"


def run_ids(out: Path) -> int:
    content = (files("ifctools") / NAME).read_bytes()
    write_together({out / NAME: lambda path: path.write_bytes(content)})
    print(f"Wrote {out / NAME}. Run it on an export in any program that reads IDS 1.0.")
    return OK
