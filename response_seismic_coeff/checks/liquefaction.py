"""The ground's resistance to liquefaction, as checks."""

from collections.abc import Iterator

from fem import Mesh
from fem.notices import Notice
from response_seismic_coeff.checks.checker import SoilChecker
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.checks.quantities import (
    RATIO,
)
from response_seismic_coeff.inputs.conditions import Conditions
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction

LIQUEFACTION = CheckKind("liquefaction", "Liquefaction", RATIO, "Required", "FL")


def liquefaction_checks(mesh: Mesh, conditions: Conditions, found: Liquefaction) -> Iterator[Check]:
    """One for each slice: FL against 1. The analysis is in total stress, so it cannot judge a structure in or
    over ground that liquefies. Ground wholly above a buried roof is for information.
    """
    roof_depth = -mesh.frame.roof_level
    for point in found.points:
        reason = ""
        if point.fl <= 1:
            reason = Notice("liquefies", fl=point.fl)
            if point.assumed:
                reason = Notice("on-worst-grading", cause=reason, keys=point.assumed)
            reason = found.explained(point.layer, reason)
        details = {"x": point.depth, "N": point.n_value, "L": point.stress_ratio, "R": point.cw * point.rl}
        yield Check(
            LIQUEFACTION.name,
            "",
            point.layer,
            1.0,
            point.fl,
            required=point.bottom > roof_depth,
            level=found.level,
            reason=reason,
            rules=found.rules,
            details=details,
        )
    for soil in found.lacking:
        required = conditions.strict and soil.bottom > roof_depth
        reason = found.explained(soil.layer, soil.reason)
        yield Check(LIQUEFACTION.name, "", soil.layer, 1.0, None, required=required, reason=reason, rules=found.rules)


CHECKER = SoilChecker((LIQUEFACTION,), liquefaction_checks)
