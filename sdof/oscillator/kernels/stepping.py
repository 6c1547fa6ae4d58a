"""The time-stepping scheme of the inelastic oscillators.

Forces are per unit mass over the peak ground acceleration; lengths are scaled so that the initial stiffness
is 1. With the angle θ = ωh of a step h, integrating the equation of motion against a hat function gives

    w[n+1] − 2 w[n] + w[n−1] + ζθ (w[n+1] − w[n−1]) = −θ² (f[n] + load[n])

where `load` is the hat-weighted mean of the ground acceleration, which is exact, and the position
w = u + shift·f with shift = θ²/12 carries Numerov's fourth-order mean of the force f. A piecewise-linear rule
in u is piecewise linear in w too, so the springs work in w and a step needs no iteration.
"""

from sdof.compiling import inlined
from sdof.oscillator.kernels.springs import Spring, force_parts
from sdof.simd.lanes import Lanes


@inlined
def step_factors(angle: Lanes, damping: float) -> tuple[Lanes, Lanes]:
    """How much of the last move is kept, and the move that a unit force adds."""
    return (1 - damping * angle) / (1 + damping * angle), angle * angle / (1 + damping * angle)


@inlined
def next_move(spring: Spring, position: Lanes, move: Lanes, load: float, kept: Lanes, gain: Lanes) -> Lanes:
    stiffness, remainder = force_parts(spring)
    # Terms are in the order in which they become known, since each step waits for the one before.
    return kept * move - gain * load - gain * stiffness * position - gain * remainder


@inlined
def force_of(spring: Spring, position: Lanes) -> Lanes:
    stiffness, remainder = force_parts(spring)
    return stiffness * position + remainder
