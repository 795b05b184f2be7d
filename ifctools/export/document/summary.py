"""The verdict of a run in a few words, for the terminal, the workbook and the page."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from checks.core.grouping import grouped
from checks.core.questions import OpenPoint
from checks.core.result import Status
from ifctools.export.document.calculation import ratio
from ifctools.model.elements import Finding
from ifctools.model.labels import member_labels
from ifctools.verify.report import ElementResult, JointResult, MemberResult, Report

STATUSES: tuple[Status, ...] = ("pass", "fail", "partial", "unchecked")


def counts(results: Iterable[ElementResult]) -> dict[Status, int]:
    found = Counter(result.status for result in results)
    return {status: found[status] for status in STATUSES}


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def verdict(report: Report) -> tuple[Status, str]:
    """The status of the whole, and one sentence."""
    members, joints = counts(report.members), counts(report.joints)

    def tally(*statuses: Status) -> str:
        sums = ((sum(found[s] for s in statuses), noun) for found, noun in ((members, "member"), (joints, "joint")))
        return " and ".join(plural(count, noun) for count, noun in sums if count)

    if not report.members:
        return "unchecked", "The model holds no steel members."
    if report.schedule_only:
        return "unchecked", f"Schedule of {plural(len(report.members), 'member')}. Nothing is checked without forces."
    left = tally("partial", "unchecked")
    open_points = f" Not fully checked: {left}." if left else ""
    if tally("fail"):
        return "fail", f"Failing: {tally('fail')}.{open_points}"
    if not tally("pass", "partial"):
        return "unchecked", "Nothing could be checked."
    passing = f" Passing: {tally('pass')}." if tally("pass") else ""
    return "partial" if left else "pass", f"Nothing fails.{passing}{open_points}"


def worst_first(report: Report, count: int) -> list[list[MemberResult | JointResult]]:
    """The rows of a short table. If not all elements fit, those whose rows would read alike share one."""
    checked = [(result.governing, result) for result in report.elements if result.governing]
    checked.sort(key=lambda pair: -pair[0].utilisation)
    if len(checked) <= count:
        return [[result] for _, result in checked]
    rows: dict[tuple[str | None, ...], list[MemberResult | JointResult]] = {}
    for check, result in checked:
        key = (ratio(check.utilisation), description(result), result.status, check.id, check.combination)
        if key in rows or len(rows) < count:
            rows.setdefault(key, []).append(result)
        elif key[0] != next(reversed(rows))[0]:
            break
    return list(rows.values())


def listed(ids: Sequence[str], names: Mapping[str, str], most: int) -> str:
    """`names` are the `labels`."""
    more = f" and {len(ids) - most:,} more" if len(ids) > most else ""
    return ", ".join(names.get(key, key) for key in ids[:most]) + more


def description(result: MemberResult | JointResult) -> str:
    if isinstance(result, JointResult):
        return result.kind
    return result.member.section.name if result.member.section else "unresolved"


def open_reasons(report: Report) -> list[tuple[str, list[MemberResult | JointResult]]]:
    """Why elements are partial or unchecked: members' reasons first, then the most common."""
    groups = grouped((reason, result) for result in report.elements for reason in result.reasons)
    return sorted(groups.items(), key=lambda group: (isinstance(group[1][0], JointResult), -len(group[1])))


def choices(question: OpenPoint) -> list[str]:
    """The answers, numbered as `ifctools answer` takes them."""
    numbered = [f"{number}. {answer.label}" for number, answer in enumerate(question.answers, 1)]
    return numbered + [f"{'Or g' if numbered else 'G'}ive your own value with --value"] * bool(question.blank)


def findings_by_code(report: Report) -> dict[str, list[Finding]]:
    """The most severe first, as in the report."""
    return grouped((finding.code, finding) for finding in report.findings)


def skipped_reasons(report: Report) -> list[tuple[str, int]]:
    return Counter(item.reason for item in report.skipped).most_common()


def labels(report: Report) -> dict[str, str]:
    """By id, what to call each element."""
    members = [result.member for result in report.members]
    named = {member.id: label for member, label in zip(members, member_labels(members), strict=True)}
    return {joint.id: joint.id for joint in report.joints} | named
