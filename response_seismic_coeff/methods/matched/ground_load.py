"""Coefficients that give the ground its 1D displacement profile, and the instants to take it at."""

import numpy as np

from fem import CoefficientProfile, Frame, GroundResponse
from fem.notices import Notice
from fem.soil.backbone import polygon_stress
from response_seismic_coeff.coefficients import depth_weights, ground_racking
from sdof import GRAVITY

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


def matching_coefficients(ground: GroundResponse, instant: int) -> CoefficientProfile:
    """The soil's are the gradient of the stress that its backbone needs for the strains at one instant.

    The 1D stress itself would not do: after many loops it is off the backbone that a static run follows.
    The frame's are the ground's acceleration at the same instant.
    """
    layers = [ground.site.layer_at(depth) for depth in ground.mid_depths]
    stresses = [
        layer.shear_modulus * polygon_stress(layer.ramberg_osgood, strain)
        for layer, strain in zip(layers, ground.strain[instant], strict=True)
    ]
    halves = np.diff(ground.depths) * [layer.density for layer in layers] / 2
    masses = halves + np.append(0.0, halves[:-1])
    soil = np.diff([0.0, *stresses]) / (masses * GRAVITY)
    elevations = 0.0 - ground.depths[::-1]
    return CoefficientProfile(
        label=Notice("load-ground", time=instant * ground.dt),
        soil_elevations=elevations,
        soil=np.append(soil, soil[-1])[::-1],
        frame_elevations=elevations,
        frame=-ground.acceleration[instant, ::-1] / GRAVITY,
    )
