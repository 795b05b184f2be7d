"""What a run has to raise with the modeller: each failure, and each finding that is more than a note."""

from collections.abc import Iterator
from typing import NamedTuple

from checks.core.grouping import grouped
from ifctools.export.document import calculation, summary
from ifctools.export.document.calculation import ratio, title
from ifctools.model.elements import Finding
from ifctools.verify.report import JointResult, MemberResult, Report


class Topic(NamedTuple):
    """`key` tells what the topic is about, and is the same in every run that raises it."""

    key: str
    severity: str  # "failure", "error" or "warning"
    label: str
    title: str
    description: str
    elements: tuple[str, ...]  # ids of members, parts and joints


def topics(report: Report) -> list[Topic]:
    """Failures first, the worst on top."""
    failed = sorted((r for r in report.elements if r.status == "fail"), key=lambda r: -(r.utilisation or 0.0))
    names = summary.labels(report)
    keys = _joint_keys(report)
    return [
        *(_failure(result, keys.get(result.id, result.id), names) for result in failed),
        *_findings(report, keys, names),
    ]


def _joint_keys(report: Report) -> dict[str, str]:
    """Joints are numbered anew in each run, so they are known by their members, and then by their order."""
    joints = sorted(report.joints, key=lambda joint: [round(c, -1) for c in joint.position])
    alike = grouped((" ".join(sorted(joint.members)), joint.id) for joint in joints)
    return {key: f"joint {number} of {members}" for members, ids in alike.items() for number, key in enumerate(ids, 1)}


def _failure(result: MemberResult | JointResult, key: str, names: dict[str, str]) -> Topic:
    kind = "joint" if isinstance(result, JointResult) else "member"
    lines = [f"{name}: {value}" for name, value in calculation.identity(result, names)]
    for check in sorted((c for c in result.checks if c.utilisation > 1), key=lambda c: -c.utilisation):
        sizes = " against ".join(filter(None, calculation.comparison(check)))
        facts = (f"utilisation {ratio(check.utilisation)}", sizes, check.combination, calculation.position(check.x))
        lines.append(f"{title(check.id)} ({check.clause}): {', '.join(filter(None, facts))}")
    lines += [f"Not checked: {reason}" for reason in result.reasons]
    lines += [f"Assumed: {assumption}" for assumption in result.assumptions]
    heading = f"{names[result.id]}, {summary.description(result)}: fails at {ratio(result.utilisation)}"
    return Topic(f"failure {key}", "failure", f"{kind} check", heading, "\n".join(lines), (result.id,))


def _findings(report: Report, joint_keys: dict[str, str], names: dict[str, str]) -> Iterator[Topic]:
    """Which members a finding about the forces names changes with the forces, so its code alone is its key."""
    about_forces = set(report.forces.findings if report.forces else ())
    groups: dict[str, list[Finding]] = {}
    for finding in report.findings:
        if finding.severity != "note":
            subjects = () if finding in about_forces else sorted(joint_keys.get(key, key) for key in finding.elements)
            groups.setdefault(" ".join(("finding", finding.code, *subjects)), []).append(finding)
    for key, (first, *others) in groups.items():
        elements = tuple(dict.fromkeys(element for finding in (first, *others) for element in finding.elements))
        named = ", ".join(names.get(element, element) for element in elements[:3]) + ", ..." * (len(elements) > 3)
        heading = ": ".join(filter(None, (first.code.replace("-", " ").capitalize(), named)))
        description = "\n".join(finding.message for finding in (first, *others))
        yield Topic(key, first.severity, first.code, heading, description, elements)
