"""The ground's resistance to liquefaction, as checks."""

from collections.abc import Iterator

from fem.notices import Notice
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction


def liquefaction_checks(found: Liquefaction, roof_depth: float, strict: bool) -> Iterator[Check]:
    """One for each slice: FL against 1. The analysis is in total stress, so it cannot judge a structure in or
    over ground that liquefies. Ground wholly above a buried roof is for information.
    """
    for point in found.points:
        reason = ""
        if point.fl <= 1:
            reason = Notice("liquefies", fl=point.fl)
            if point.assumed:
                reason = Notice("on-worst-grading", cause=reason, keys=point.assumed)
        details = {"x": point.depth, "N": point.n_value, "L": point.stress_ratio, "R": point.cw * point.rl}
        yield Check(
            "liquefaction",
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
        required = strict and soil.bottom > roof_depth
        yield Check("liquefaction", "", soil.layer, 1.0, None, required=required, reason=soil.reason, rules=found.rules)
