"""The chapter on the structure as a whole: its sway, and flotation."""

from collections.abc import Iterator

from response_seismic_coeff.checks import CheckResult
from response_seismic_coeff.report.calculation.rules import formulas
from response_seismic_coeff.report.check_tables import calculation_table, in_order
from response_seismic_coeff.report.document import Block, Chapter, Heading, Text
from response_seismic_coeff.report.words import Words


def stability_chapter(outcome: CheckResult, _: Words) -> Chapter:
    def tables(kind: str, note: str = "") -> Iterator[Block]:
        if checks := in_order(check for check in outcome.checks if check.kind == kind):
            yield formulas([rule for check in checks for rule in check.rules], _)
            yield calculation_table(checks, _, note)

    sway = [*tables("drift"), *tables("residual-drift", _residual_note(outcome, _)), *tables("stability")]
    symbols = _(
        "The tanks are empty. W is the structure's weight, Ws the soil on it, Qs the friction on its walls, Pa the "
        "piles' pull-out, Us the hydrostatic uplift and Ud that of excess pore pressure."
    )
    flotation = list(tables("flotation", symbols)) or [Text([_("No ground water lifts the structure.")])]
    return Chapter(_("Stability"), Heading(_("Storeys")), *sway, Heading(_("Flotation")), *flotation)


def _residual_note(outcome: CheckResult, _: Words) -> str:
    estimated = [storey for storey in outcome.storeys if not storey.computed]
    if not estimated:
        return _("Residual drift is what remains in the dynamic run after free vibration.")
    notes = [_("Residual drift is an estimate from Kawashima's ratio for piers, and leaves out the ground's own.")]
    if outside := [_.message(storey.name) for storey in estimated if not storey.in_range]:
        notes.append(
            _(
                "Outside the ductility (up to 6) or post-yield slope (0.01 to 0.04) that the ratio covers: {names}.",
                names=_.listed(outside),
            )
        )
    return _.sentences(notes)
