"""A check's verdict and tables, in words."""

from collections import defaultdict
from collections.abc import Sequence

from response_seismic_coeff.checks import Check, CheckResult
from response_seismic_coeff.checks.items import severity
from response_seismic_coeff.report.text_table import Cell, Row, TextTable, number
from response_seismic_coeff.report.words import Words
from sdof.units import GAL

_KINDS = {
    "flexure": ("Flexure (curvature ductility)", 2, 1),
    "shear": ("Shear (kN/m)", 0, 1),
    "axial": ("Axial force (kN/m)", 0, 1),
    "failure-mode": ("Shear at flexural strength (kN/m)", 0, 1),
    "drift": ("Storey drift (%)", 3, 100),
    "residual-drift": ("Residual drift (%)", 3, 100),
    "stability": ("Stability ratio", 3, 1),
    "flotation": ("Flotation (safety factor)", 2, 1),
    "liquefaction": ("Liquefaction (FL)", 2, 1),
}
_SWAY = ("drift", "residual-drift", "stability")
_STATUSES = {"passed": "OK", "failed": "FAILED", "not-checked": "not checked"}
_VERDICTS = {"passed": "PASSED", "failed": "FAILED", "incomplete": "INCOMPLETE", "unconverged": "NOT CONVERGED"}


def verdict_lines(outcome: CheckResult, _: Words) -> list[str]:
    """The verdict, then what it rests on and what it leaves out."""
    lines = [_(_VERDICTS[outcome.verdict])]
    if outcome.passed:
        lines.append(_("Every member and pile meets the limits."))
    for run in outcome.runs:
        if run.failure:
            lines.append(
                _("Run {label} cannot be relied on: {cause}", label=_.message(run.label), cause=_.message(run.failure))
            )
    if outcome.failed_members:
        lines.append(_("Members that fail, worst first: {names}", names=", ".join(outcome.failed_members)))
    if storeys := dict.fromkeys(_.message(check.place) for check in outcome.failed if check.kind in _SWAY):
        lines.append(_("Too much drift: {names}", names=", ".join(storeys)))
    lines += map(_.message, outcome.ground_reasons)
    if outcome.unchecked_members:
        names = ", ".join(outcome.unchecked_members)
        lines.append(_("Not checked in shear and axial force, for lack of reinforcement data: {names}", names=names))
    if brittle := [member for member, mode in outcome.failure_modes.items() if mode == "shear"]:
        lines.append(_("Shear comes before flexure in: {names}", names=", ".join(brittle)))
    if any(check.kind == "drift" and not check.required for check in outcome.checks):
        lines.append(_("Storey drift is not checked, as no limit is given."))
    return lines


def place_name(member: str, place: str, _: Words) -> str:
    """The member's name is the user's, and stays as it is."""
    if not member:
        return _.message(place)
    return f"{member} {_(place.removeprefix(member).strip())}".rstrip()


def _status(check: Check, _: Words) -> Cell:
    return Cell(_(_STATUSES[check.status]), check.status) if check.required else Cell(_("for information"), "")


def _ratio(check: Check, _: Words) -> Cell:
    if check.required and check.ratio is None:
        return _status(check, _)
    return number(check.ratio).styled(check.status if check.required and check.status != "passed" else "")


def checks_table(title: str, checks: Sequence[Check], _: Words) -> TextTable:
    rows: list[list[str | Cell]] = []
    for check in checks:
        label, digits, factor = _KINDS.get(check.kind, (check.kind, 2, 1))
        values = (number(value, digits, factor) for value in (check.demand, check.limit))
        place = place_name(check.member, check.place, _)
        rows.append([_(label), place, _.message(check.run), *values, _ratio(check, _), _status(check, _)])
    return TextTable(
        title, [_("Check"), _("Place"), _("Run"), _("Demand"), _("Limit"), _("Ratio"), _("Result")], rows, 3
    )


def governing_table(outcome: CheckResult, _: Words) -> TextTable:
    """Where some members lack the data, one of them is listed too, so that the others' pass is not read as all's."""
    lacking = {check.kind: check for check in reversed(outcome.not_checked)}
    rows = [
        check
        for kind, worst in outcome.governing.items()
        for check in ([worst, lacking[kind]] if kind in lacking and worst.ratio is not None else [worst])
    ]
    return checks_table(_("What governs"), rows, _)


def runs_table(outcome: CheckResult, _: Words) -> TextTable:
    rows: list[Row] = []
    for run in outcome.runs:
        values: Row = ["-"] * 3
        if result := run.result:
            values = [
                number(result.drift, 1, 1000),
                number(result.free_field_acceleration / GAL, 0),
                str(result.hinge_count),
            ]
        rows.append([_.message(run.label), run.motion.name if run.motion else "", *values])
    header = [_("Run"), _("Motion"), _("Drift (mm)"), _("Surface acceleration (gal)"), _("Hinges")]
    note = _("A run is named by its motion's number and the state of the tanks, and covers both directions.")
    return TextTable(_("Runs"), header, rows, 2, note)


def members_table(outcome: CheckResult, _: Words) -> TextTable:
    by_member: dict[str, list[Check]] = defaultdict(list)
    for check in outcome.checks:
        if check.member:
            by_member[check.member].append(check)
    modes, rows = outcome.failure_modes, []
    for member, checks in by_member.items():
        flexure, shear, axial = (
            max((check for check in checks if check.kind == kind), key=severity)
            for kind in ("flexure", "shear", "axial")
        )
        required = [check for check in checks if check.required]
        deciding = max(
            required, key=lambda check: (check.status == "failed", check.status == "not-checked", severity(check))
        )
        row: list[str | Cell] = [member]
        for check, digits in ((flexure, 2), (shear, 0)):
            side = Cell(_(check.place.removeprefix(member).strip()), "group")
            row += [side, number(check.demand, digits), number(check.limit, digits), _ratio(check, _)]
        mode = modes[member]
        rows.append([*row, _ratio(axial, _), _(mode) if mode else "-", _.message(deciding.run), _status(deciding, _)])
    header = [_("Member"), _("Flexure at"), _("Ductility"), _("Limit"), _("Ratio")]
    header += [_("Shear at"), _("Force (kN/m)"), _("Capacity (kN/m)"), _("Ratio")]
    header += [_("Axial ratio"), _("Comes first"), _("Run"), _("Result")]
    note = _(
        "Each member's worst place in all runs. Forces are per metre of depth: multiply by the spacing for one member."
    )
    return TextTable(_("Members and piles"), header, rows, note=note)


def storeys_table(outcome: CheckResult, _: Words) -> TextTable:
    checks = {(check.kind, check.place): check for check in outcome.checks if not check.member}
    rows: list[list[str | Cell]] = []
    for storey in outcome.storeys:
        drift, residual = checks["drift", storey.name], checks["residual-drift", storey.name]
        rows.append(
            [
                _.message(storey.name),
                number(drift.demand, 1, 1000 * (storey.top - storey.bottom)),
                number(drift.demand, 3, 100),
                Cell(_(_STATUSES[drift.status]), drift.status),
                number(storey.ductility).styled("group"),
                number(storey.residual_drift, 1, 1000).followed_by("" if storey.in_range else " *"),
                number(residual.demand, 3, 100),
                _status(residual, _),
            ]
        )
    header = [_("Storey"), _("Drift (mm)"), _("Of height (%)"), _("Result")]
    header += [_("Ductility"), _("Residual drift (mm)"), _("Of height (%)"), _("Result")]
    note = _("Residual drift is an estimate from Kawashima's ratio for piers, and leaves out the ground's own.")
    if not all(storey.in_range for storey in outcome.storeys):
        note += " " + _("* Outside the ductility (up to 6) or post-yield slope (0.01 to 0.04) that the ratio covers.")
    return TextTable(_("Storeys"), header, rows, note=note)
