"""Coefficients that give the ground its 1D displacement profile."""

from dataclasses import replace

import numpy as np

from fem import CoefficientProfile, GroundResponse
from fem.notices import Notice
from fem.soil.backbone import polygon_stress
from sdof import GRAVITY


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


def scaled(profile: CoefficientProfile, factor: float) -> CoefficientProfile:
    return replace(profile, soil=factor * profile.soil, frame=factor * profile.frame)
