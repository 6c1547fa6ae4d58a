"""What a result is judged by, beyond itself: the limits, the code, the ground's survey and the earthquake."""

from dataclasses import dataclass, replace
from functools import cached_property

from fem import Site
from response_seismic_coeff.codes.limits import Limits
from response_seismic_coeff.codes.liquefaction import Earthquake
from response_seismic_coeff.codes.settings import Code
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction, judge_liquefaction
from response_seismic_coeff.inputs.survey.strata import Survey
from sdof.motion.motion import DesignType


@dataclass(frozen=True, eq=False)
class Conditions:
    """`given_limits` are the case's, and `design_type` the motion's. If `strict`, a check that lacks its data
    keeps the structure from passing. With `friction_from_n`, a pile that gives only its tip's resistance has friction.
    """

    site: Site
    survey: Survey
    code: Code
    given_limits: Limits
    design_type: DesignType | None = None
    strict: bool = False
    friction_from_n: bool = False

    @cached_property
    def limits(self) -> Limits:
        """At Level 1 if either the motion or the limits say so."""
        return replace(self.given_limits, level=1) if self.design_type == "L1" else self.given_limits

    @property
    def earthquakes(self) -> tuple[Earthquake, ...]:
        """A Level 2 motion of unknown type stands for both."""
        if self.design_type:
            return (self.design_type,)
        return ("L1",) if self.given_limits.level == 1 else ("II", "I")

    @cached_property
    def liquefaction(self) -> tuple[Liquefaction, ...]:
        """Under each of `earthquakes`, the worst first."""
        found = (judge_liquefaction(self.survey, self.site.water_table, one, self.code) for one in self.earthquakes)
        return tuple(sorted(found, key=lambda one: (-(one.pl or 0.0), one.least_fl)))

    def reduction(self, top: float, bottom: float) -> float:
        """The mean DE between two depths."""
        return min(found.reduction(top, bottom) for found in self.liquefaction)
