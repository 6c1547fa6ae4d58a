"""The share that P-Δ would add to a storey's overturning moment."""

from response_seismic_coeff.codes.rule import Rule

STABILITY = Rule("stability", "Stability ratio for P-Δ", "θ = P δ/(V h)", "Eurocode 8, Part 1", "recalled")
RULES = (STABILITY,)
# The same clause allows no more than this, even where the analysis takes P-Δ in.
MOST_WITH_P_DELTA = 0.3


def stability_ratio(weight: float, drift: float, shear: float, height: float) -> float:
    """Zero in a storey that carries no shear at all, which has no moment to add to."""
    return weight * drift / (shear * height) if shear else 0.0
