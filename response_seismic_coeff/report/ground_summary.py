"""A log, a site's survey and its liquefaction as the plain dictionaries that go into JSON."""

from dataclasses import asdict
from typing import Any

from fem.notices import Notice
from response_seismic_coeff.inputs.boring.bedrock import below_layers_notes, loose_below, shown_bedrock
from response_seismic_coeff.inputs.boring.strata import draft_strata, gaps
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction
from response_seismic_coeff.inputs.survey.log import BoringLog
from response_seismic_coeff.inputs.survey.strata import Stratum
from sdof import ground_period, ground_type


def log_summary(log: BoringLog) -> dict[str, Any]:
    drafts = draft_strata(log)
    bedrock = shown_bedrock(log, drafts)
    problems = gaps(draft for draft in drafts if not bedrock or draft.top < bedrock)
    if bedrock is None:
        problems.append(f"the log ends at {log.depth:g} m without reaching bedrock")
    if log.water_table is None:
        problems.append("the log has no water level")
    problems += [f"the test at {depth:g} m gives no blows, and is left out" for depth in log.skipped]
    problems += [*log.water_notes, *log.notes, *below_layers_notes(log)]
    loose = [] if bedrock is None else loose_below(draft_strata(log, cuts=[bedrock]), bedrock)
    problems += [Notice("unusual-loose-bedrock", log=log.name, top=draft.top, bottom=draft.bottom) for draft in loose]
    return {
        "file": log.name,
        "version": log.version,
        "elevation": log.elevation,
        "depth": log.depth,
        "water_levels": log.water_levels,
        "water_table": log.water_table,
        "dry_depth": log.dry_depth,
        "bedrock_depth": bedrock,
        "layers": [{**asdict(layer), "soil": layer.soil} for layer in log.layers],
        "tests": [{**asdict(test), "n_value": test.n_value} for test in log.tests],
        "velocities": list(map(asdict, log.velocities)),
        "warnings": problems,
    }


def survey_summary(case: Case) -> dict[str, Any]:
    survey = case.conditions.survey
    return {
        "boring": survey.log.name if survey.log else None,
        "water_table": case.site.water_table,
        "bedrock_depth": survey.strata[-1].bottom if survey.bedrock_depth is None else survey.bedrock_depth,
        "ground_period": ground_period(*survey.above_bedrock),
        "ground_type": case.code.ground or ground_type(*survey.above_bedrock),
        "assumed": list(map(asdict, survey.assumed)),
        "strata": list(map(_stratum, survey.strata)),
        "layer_boundaries": case.site.boundaries.tolist(),
    }


def _stratum(stratum: Stratum) -> dict[str, Any]:
    surveyed = ("name", "top", "bottom", "soil", "n_value", "tests", "fines", "plasticity_index", "d50", "d10")
    return {
        **{key: getattr(stratum, key) for key in (*surveyed, "alluvial", "improved", "improvement")},
        **{key: getattr(stratum.layer, key) for key in ("vs", "density", "poisson", "damping")},
        "assumed": list(map(asdict, stratum.assumed)),
    }


def liquefaction_summary(found: Liquefaction) -> dict[str, Any]:
    return {
        "level": found.level,
        "design_type": found.earthquake,
        "ground_type": found.ground,
        "khg": found.khg,
        "pl": found.pl,
        "points": list(map(asdict, found.points)),
        "unjudged": list(map(asdict, found.unjudged)),
        "doubts": [{"layer": layer, "reason": reason} for layer, reason in found.doubts],
    }
