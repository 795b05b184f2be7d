"""`diff`: print what changed between two runs."""

from collections.abc import Sequence
from pathlib import Path

from ifctools.commands import FAILS, OK
from ifctools.diff import Change, compare, read_run

LESS_CHECKED, NEWLY_FAILING = "No longer fully checked", "Newly failing"


def run_diff(old: Path, new: Path, *, strict: bool = False) -> int:
    """What matters most is printed last, where it stays in view."""
    comparison = compare(read_run(old), read_run(new))
    lists = _by_title(comparison.changes)
    for title, found in lists.items():
        _print_list(title, found)
    for note in comparison.notes:
        _print(note)
    tally = ", ".join(f"{len(found):,} {title.lower()}" for title, found in lists.items() if found)
    as_before = f" Failing as before: {comparison.still_failing:,}." if comparison.still_failing else ""
    _print(f"{tally or 'No changes'}.{as_before}")
    return FAILS if lists[NEWLY_FAILING] or (strict and lists[LESS_CHECKED]) else OK


def _by_title(changes: Sequence[Change]) -> dict[str, list[Change]]:
    failing = [change for change in changes if change.newly_fails]
    return {
        "Added": [change for change in changes if change.old is None],
        "Removed": [change for change in changes if change.new is None],
        "Changed": [change for change in changes if change.old and change.new],
        LESS_CHECKED: [change for change in changes if change.no_longer_checked],
        NEWLY_FAILING: sorted(failing, key=_utilisation, reverse=True),
    }


def _utilisation(change: Change) -> float:
    return (change.new and change.new.utilisation) or 0.0


def _print_list(title: str, changes: Sequence[Change]) -> None:
    if changes:
        _print(f"{title}:")
    for change in changes:
        _print(f"  {change.label}: {'; '.join(change.details)}")


def _print(line: str) -> None:
    """Users' names are no terminal codes."""
    print(line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line))
