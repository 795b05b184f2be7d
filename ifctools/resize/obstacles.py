"""Which members no other section can be verified for."""

from ifctools.verify.report import Report

UNLOADED = 0.001  # utilisation
TOO_FLEXIBLE = ("unstable", "no-convergence", "large-movement", "second-order-needed")  # heavier sections cure these
IDLE = "none of its members carries load in these forces, so something else decides its size"


def find_obstacles(report: Report) -> dict[int, str]:
    """By place in the model. An open point of the member checks is no obstacle: another section may end it."""
    flexible = {key for finding in report.findings if finding.code in TOO_FLEXIBLE for key in finding.elements}
    of_forces = report.forces.open_points if report.forces else {}
    obstacles = {}
    for i, result in enumerate(report.members):
        lasting = (*result.member.open_points, *(() if result.id in flexible else of_forces.get(result.id, ())))
        if not result.checks:
            obstacles[i] = next(iter(result.reasons), "nothing was checked")
        elif lasting:
            obstacles[i] = lasting[0].text
    return obstacles


def is_idle(report: Report, members: tuple[int, ...]) -> bool:
    return all((report.members[i].utilisation or 0.0) < UNLOADED for i in members)
