"""The ground's load and the building's, put together."""

from dataclasses import replace

import numpy as np

from fem import CoefficientProfile
from fem.analysis.model import Model
from fem.bare_frame.collapse import collapse_factor
from fem.notices import Notice
from response_seismic_coeff.methods.matched.building import BuildingDemand
from sdof.units import FloatArray

# Fitted on the development set: the share of the ground's peak that goes with the higher modes' peak, and the
# factor on those modes, which a yielding frame excites more than its support does.
_COMPANION_GROUND = 0.5
_HIGHER_MODE_FACTOR = 2.0
# These load cases are there for the forces, so they stop short of a mechanism, whose drift no force can tell.
_SHORT_OF_MECHANISM = 0.97
_HIGHER_MODES_AT_MOST = 0.9


def scaled(profile: CoefficientProfile, factor: float) -> CoefficientProfile:
    return replace(profile, soil=factor * profile.soil, frame=factor * profile.frame)


def with_building(
    ground: CoefficientProfile, elevations: FloatArray, coefficients: FloatArray, label: str
) -> CoefficientProfile:
    """A profile that ends at the ground surface, carried on above it."""
    return replace(
        ground,
        label=label,
        frame_elevations=np.append(ground.frame_elevations, elevations),
        frame=np.append(ground.frame, coefficients),
    )


def higher_mode_cases(model: Model, ground: CoefficientProfile, demand: BuildingDemand) -> list[CoefficientProfile]:
    """The building's load made top-heavy against the ground's, and bottom-heavy with it."""

    def forces(coefficients: FloatArray) -> FloatArray:
        return with_building(scaled(ground, 0.0), demand.elevations, coefficients, "").forces(model)

    cases = []
    for sense, label in ((1, Notice("load-top-heavy")), (-1, Notice("load-bottom-heavy"))):
        higher = sense * _HIGHER_MODE_FACTOR * demand.higher_modes
        higher *= min(1.0, _HIGHER_MODES_AT_MOST * collapse_factor(model, forces(higher)))
        # Yielding caps the first mode and hardly the others, so the first mode gives way.
        share = min(1.0, _SHORT_OF_MECHANISM * collapse_factor(model, forces(demand.first_mode), forces(higher)))
        companion = scaled(ground, -sense * _COMPANION_GROUND)
        cases.append(with_building(companion, demand.elevations, share * demand.first_mode + higher, label))
    return cases
