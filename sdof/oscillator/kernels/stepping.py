"""The time-stepping scheme of the inelastic oscillators.

Forces are per unit mass over the peak ground acceleration; lengths are scaled so that the initial stiffness
is 1. With the angle θ = ωh of a step h, integrating the equation of motion against a hat function gives

    w[n+1] − 2 w[n] + w[n−1] + ζθ (w[n+1] − w[n−1]) = −θ² (f[n] + load[n])

where `load` is the hat-weighted mean of the ground acceleration, which is exact, and the position
w = u + shift·f with shift = θ²/12 carries Numerov's fourth-order mean of the force f. A piecewise-linear rule
in u is piecewise linear in w too, so the springs work in w and a step needs no iteration.

With the move w[n+1] − w[n] written as gain × pace[n+1], and the factors below, that is

    pace[n+1] = kept × pace[n] − load[n] − f[n]

Each step waits for the force of the one before, and in this form only a subtraction follows it.
"""

from sdof.compiling import inlined
from sdof.simd.lanes import Lanes


@inlined
def step_factors(angle: Lanes, damping: float) -> tuple[Lanes, Lanes]:
    """How much of the last move is kept, and the move that a unit force adds."""
    return (1 - damping * angle) / (1 + damping * angle), angle * angle / (1 + damping * angle)
