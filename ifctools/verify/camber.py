"""A cambered member is checked as a straight one. Its axial force then still has the camber for a lever."""

from checks.core.result import Check, governing
from checks.core.sheet import Sheet
from checks.members import MemberOutcome
from ifctools.model.elements import Member
from ifctools.verify.member_run import MemberRun, Outcomes, extended

CLAUSE = "EN 1993-1-1 5.3.2"
NOTABLE = 0.01  # of the resistance
LEAST_RESERVE = 0.1
_DIRECT = ("section_interaction", "buckling_y", "ltb", "beam_column_y", "beam_column_z", "general_method")


def with_cambers(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    members = run.model.members
    return {i: _with_camber(outcome, members[i]) for i, outcome in outcomes.items() if members[i].camber}


def _with_camber(outcome: MemberOutcome, member: Member) -> MemberOutcome:
    section = member.taper.weakest.section if member.taper else member.section
    if not (section and outcome.checks):
        return outcome
    outcome = extended(outcome, (), assumptions=[f"Its camber is {member.camber:.0f} mm"])
    used = {check.id: check.utilisation for check in outcome.checks}
    own = governing([check for check in outcome.checks if check.id in _DIRECT])
    sheet = Sheet(clause=CLAUSE, e=member.camber, A=section.A, Wel_y=section.Wel_y)
    sheet.given("n", max(used.get("tension", 0.0), used.get("compression", 0.0)), "-", "the highest NEd/NRd")
    sheet.given("nb", used.get("buckling_y", 0.0), "-", "NEd/Nb,y,Rd, which is no less than NEd/Ncr,y")
    added = sheet.compute("Δu", f"{{n}} × {{A}} × {{e}} / {{Wel,y}} / max(1 - {{nb}}, {LEAST_RESERVE})")
    if own is None or added < NOTABLE:
        return outcome
    sheet.given("u0", own.utilisation, "-", "utilisation of the straight member")
    total = sheet.compute("u", "{u0} + {Δu}")
    check = Check("camber", CLAUSE, total, total, 1.0, "-", own.combination, own.x, sheet.steps)
    return extended(outcome, [check])
