"""The report of a comparison."""

from response_seismic_coeff.comparison import Comparison
from response_seismic_coeff.methods import REGISTRY
from response_seismic_coeff.report.comparison_tables import comparison_tables
from response_seismic_coeff.report.figures import diagrams, ground, loads, structure
from response_seismic_coeff.report.figures.canvas import Picture
from response_seismic_coeff.report.input_tables import input_tables
from response_seismic_coeff.report.page import render_page
from response_seismic_coeff.report.parts import frame_period_of, model_pictures
from response_seismic_coeff.report.warning_text import warning_lines
from response_seismic_coeff.report.words import Words


def comparison_page(comparison: Comparison, _: Words) -> tuple[str, list[Picture]]:
    """The page, and the pictures in it."""
    case, results = comparison.case, comparison.results
    dynamic = results.get("dynamic")
    static = {name: result for name, result in results.items() if result is not dynamic}
    grounds = {str(result.ground.method): result.ground for result in static.values() if result.ground}
    model = model_pictures(case, _)
    shaking, response = [ground.motions([case.motion], _)], []
    if grounds:
        label = "nonlinear" if "nonlinear" in grounds else next(iter(grounds))
        shaking += [
            ground.spectra(case, [case.motion], grounds, frame_period_of(static.values()), _),
            ground.profiles(grounds, dynamic, _),
            ground.loops(grounds[label], label, _),
        ]
    if static:
        shaking.append(loads.coefficients(static, _))
    if dynamic:
        response += [loads.accelerations(dynamic, _), loads.drift_history(results, _)]
    if results:
        name, first = next(iter(results.items()))
        response.append(structure.deformed_shape(first, name, _))
    if results and case.frame.members:
        response += diagrams.force_diagrams(static or results, dynamic if static else None, _)
        response.append(diagrams.hinge_map(results, _))
    page = render_page(
        "comparison.html",
        title=_("Comparison of methods: {name}", name=case.name),
        language=_.language,
        case=case,
        methods=[REGISTRY[name] for name in results],
        failures=comparison.failures,
        summary=comparison_tables(comparison, _),
        inputs=input_tables(case, (case.motion,), _),
        model=model,
        shaking=shaking,
        response=response,
        warnings=warning_lines(results, _),
    )
    return page, [*model, *shaking, *response]
