"""`diff`: print what changed between two runs."""

from collections.abc import Sequence
from pathlib import Path

from ifctools.commands import FAILS, OK
from ifctools.diff.changes import Change, compare
from ifctools.diff.results import read_run

LESS_CHECKED, NEWLY_FAILING = "No longer fully checked", "Newly failing"


def run_diff(old: Path, new: Path, *, strict: bool = False) -> int:
    """What matters most is printed last, where it stays in view."""
    changes, notes, still_failing = compare(read_run(old), read_run(new))
    lists = _by_title(changes)
    for title, found in lists.items():
        if found:
            _print(f"{title}:")
        for change in found:
            _print(f"  {change.label}: {'; '.join(change.details)}")
    for note in notes:
        _print(note)
    tally = ", ".join(f"{len(found):,} {title.lower()}" for title, found in lists.items() if found)
    as_before = f" Failing as before: {still_failing:,}." if still_failing else ""
    _print(f"{tally or 'No changes'}.{as_before}")
    return FAILS if lists[NEWLY_FAILING] or (strict and lists[LESS_CHECKED]) else OK


def _by_title(changes: Sequence[Change]) -> dict[str, list[Change]]:
    failing = [change for change in changes if change.newly_fails]
    return {
        "Added": [change for change in changes if change.old is None],
        "Removed": [change for change in changes if change.new is None],
        "Changed": [change for change in changes if change.old and change.new],
        LESS_CHECKED: [change for change in changes if change.no_longer_checked],
        NEWLY_FAILING: sorted(failing, key=lambda change: (change.new and change.new.utilisation) or 0.0, reverse=True),
    }


def _print(line: str) -> None:
    """Users' names are no terminal codes."""
    print(line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line))
