"""The instants of a 1D response that shear the ground beside a structure most."""

import numpy as np

from fem import Frame, GroundResponse
from response_seismic_coeff.methods.coefficients import depth_weights, ground_racking

# Instants are added until every stretch of depth has this share of its own peak shear.
_COVERAGE = 0.85
_MAX_INSTANTS = 3


def governing_instants(ground: GroundResponse, frame: Frame) -> list[int]:
    """The peak of the racking over the buried height, then the peaks of the stretches that it serves worst.

    A stretch is a buried storey, or a pile's length within one layer.
    """
    instants = [int(np.abs(ground_racking(ground, frame)).argmax())]
    levels = {max(0.0, round(-y, 3)) for member in frame.members for _, y in (member.start, member.end)}
    below = max(0.0, -frame.base_level) if levels else 0.0
    levels |= {round(depth, 3) for depth in ground.site.boundaries if below < depth < max(levels, default=0.0)}
    if len(levels) < 2:
        return instants
    shears = np.abs(ground.displacement @ np.diff([depth_weights(ground, depth) for depth in sorted(levels)], axis=0).T)
    while len(instants) < _MAX_INSTANTS:
        coverage = shears[instants].max(axis=0) / shears.max(axis=0)
        if coverage.min() >= _COVERAGE:
            break
        instants.append(int(shears[:, coverage.argmin()].argmax()))
    return instants
