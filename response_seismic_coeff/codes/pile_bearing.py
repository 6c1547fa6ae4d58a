"""What the ground lets one pile carry, in kN. A `level` of None is the dead load by itself."""

from collections.abc import Callable
from dataclasses import dataclass

from fem import Bearing
from fem.sections.description import Description
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.rule import PILE_DESIGN, Rule

BEARING = Rule(
    "bearing",
    "Bearing capacity of a pile",
    "Ru = qd A + U Σ Li fi DEi\nRa = (Ru − Ws)/n + Ws − W (L0, L1)\nRa = min(Ru, Nc) (L2)",
    PILE_DESIGN,
    "one-source",
)
PULL_OUT = Rule(
    "pull-out",
    "Pull-out resistance of a pile",
    "Pu = U Σ Li fi DEi\nPa = Pu/n + W (L0, L1)\nPa = min(Pu + W, Nt) (L2)",
    PILE_DESIGN,
    "one-source",
)


@dataclass(frozen=True)
class Resistance:
    """Ru, Pu, and the effective weights W of the pile with the soil in it and Ws of the soil that it replaces."""

    bearing: float
    friction: float
    weight: float
    replaced_soil: float

    def allowed_bearing(self, level: int | None, factors: Factors) -> tuple[float, dict[str, float]]:
        if level == 2:
            return self.bearing, {"Ru": self.bearing}
        safety = factors.level_1_bearing_safety if level else factors.bearing_safety
        allowed = (self.bearing - self.replaced_soil) / safety + self.replaced_soil - self.weight
        return max(allowed, 0.0), {"Ru": self.bearing, "Ws": self.replaced_soil, "W": self.weight, "n": safety}

    def allowed_pull_out(self, level: int | None, factors: Factors) -> tuple[float, dict[str, float]]:
        safety = 1.0 if level == 2 else factors.level_1_pull_out_safety if level else factors.pull_out_safety
        return max(self.friction / safety + self.weight, 0.0), {"Pu": self.friction, "W": self.weight, "n": safety}


def skin_friction(
    pile: Description, bearing: Bearing, top: float, bottom: float, reduction: Callable[[float, float], float]
) -> float:
    """U Σ Li fi DEi between two depths. `reduction` gives the mean DE between two others."""
    total = above = 0.0
    for stretch in bearing.friction:
        upper, lower, above = max(above, top), min(stretch.bottom, bottom), stretch.bottom
        if lower > upper:
            total += (lower - upper) * stretch.stress * reduction(upper, lower)
    return pile.perimeter * total
