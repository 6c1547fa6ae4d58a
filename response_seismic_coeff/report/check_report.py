"""The report of a check."""

from response_seismic_coeff.case import Case
from response_seismic_coeff.checks import CheckResult
from response_seismic_coeff.report import check_tables
from response_seismic_coeff.report.document import Banner, Chapter, Document, Text
from response_seismic_coeff.report.figures import diagrams, ground, loads, structure
from response_seismic_coeff.report.input_tables import input_tables, limits_table
from response_seismic_coeff.report.parts import assumptions, frame_period_of, model_pictures, notes
from response_seismic_coeff.report.warning_text import warning_lines
from response_seismic_coeff.report.words import Words


def check_report(case: Case, outcome: CheckResult, _: Words) -> Document:
    motions = (case.motion, *case.other_motions)
    results = {_.message(run.label): run.result for run in outcome.runs if run.result}
    model = model_pictures(case, _)
    shaking, response = [ground.motions(motions, _)], []
    if envelope := outcome.envelope:
        label, governing = max(results.items(), key=lambda item: item[1].drift)
        label = _("run {label}", label=label)
        # The tanks do not change the free field, so a motion's runs share it.
        grounds = {
            _("motion {number}", number=motions.index(run.motion) + 1): run.result.ground
            for run in outcome.runs
            if run.motion and run.result and run.result.ground
        }
        assert governing.ground is not None
        shaking += [
            ground.spectra(case, motions, grounds, frame_period_of([governing]), _),
            ground.profiles(grounds, None, _),
            ground.loops(governing.ground, label, _),
            loads.coefficients({label: governing}, _),
        ]
        everything = {_("All runs"): envelope}
        response = [
            structure.deformed_shape(governing, label, _),
            *diagrams.force_diagrams(everything, None, _),
            diagrams.hinge_map(everything, _),
        ]
    return Document(
        _("Seismic check: {name}", name=case.name),
        [
            Banner(outcome.verdict, check_tables.verdict_lines(outcome, _)),
            Text([*map(_.message, case.warnings), *warning_lines(results, _)], "warning"),
            Text(
                [
                    _(
                        "Method: {method}. Earthquake level {level}.",
                        method=_.term(outcome.method),
                        level=case.limits.level,
                    )
                ]
            ),
        ],
        [
            Chapter(_("What governs"), check_tables.governing_table(outcome, _), check_tables.runs_table(outcome, _)),
            Chapter(_("Input"), *input_tables(case, motions, _), limits_table(case.limits, _), notes(case, _)),
            Chapter(_("Analysis model"), *model),
            Chapter(_("Motion, ground response and loads"), *shaking),
            Chapter(_("Response"), *response),
            Chapter(_("Checks"), check_tables.members_table(outcome, _), check_tables.storeys_table(outcome, _)),
            Chapter(_("Assumptions"), *assumptions(case, _)),
        ],
    )
