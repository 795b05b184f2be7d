"""The proposal as `[[members]]` rules for the project file."""

from collections.abc import Iterator

from ifctools.model.model import Model
from ifctools.project.editing import commented, quoted
from ifctools.resize.groups import without_numbering
from ifctools.resize.proposal import GroupResult, Proposal

IDS_IN_A_RULE = 200


def as_rules(proposal: Proposal) -> str:
    model = proposal.before.model
    head = [
        f"Sections proposed for {model.path.name}, at a utilisation of at most {proposal.target:g}.",
        "To apply them, add these rules at the end of the project file. Change the model itself before building.",
        *(proposal.notes if proposal.changes else ["No section changes."]),
    ]
    lines = [commented(line) for line in head]
    for group in proposal.changes:
        assert group.section is not None
        lines += ["", commented(f"{group.role}: {len(group.ids)} x {group.before.sections}")]
        for selector in _selectors(group, model):
            lines += ["[[members]]", f"select = {quoted(selector)}", f"section = {quoted(group.section.name)}"]
    return "\n".join(lines) + "\n"


def _selectors(group: GroupResult, model: Model) -> Iterator[str]:
    """By name where that picks just the group, and else by id."""

    def picks_just(selector: str, ids: list[str]) -> bool:
        return picks(model, selector) & model.index.keys() == set(ids)

    ids, first = group.ids, group.before.results[0].member
    words = without_numbering(first.name).split()
    by_name = ", ".join(filter(None, (first.ifc_class, f"Name=/{'.*'.join(words)}.*/")))
    if words and len(ids) > 1 and picks_just(by_name, ids):
        yield by_name
        return
    for start in range(0, len(ids), IDS_IN_A_RULE):
        some = ids[start : start + IDS_IN_A_RULE]
        if picks_just(", ".join(some), some):
            yield ", ".join(some)
        else:  # the ids of a workbook are free text
            yield from (key if picks_just(key, [key]) else f'Id="{key}"' for key in some)


def picks(model: Model, selector: str) -> frozenset[str]:
    """Nothing, if a name in the selector makes it unreadable."""
    try:
        return model.source.select(selector)
    except ValueError:
        return frozenset()
