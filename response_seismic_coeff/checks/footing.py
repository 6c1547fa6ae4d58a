"""The base that bears on the soil, the dead load on it, and the soil below and beside it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fem.dead_load.outline import Outline, outline_of
from fem.model.model import Model
from fem.structure.frame import TOLERANCE, Frame
from response_seismic_coeff.codes.raft import side_pressure
from response_seismic_coeff.codes.rule import Rule
from response_seismic_coeff.inputs.conditions import Conditions
from response_seismic_coeff.inputs.survey.strength import Strength, strengths
from sdof.units import FloatArray

# Piles that stand over less than this share of the base's width do not keep it from tipping.
_PILES_SPREAD = 0.5
# In m, of the slices in which the soil at the sides is summed.
_SLICE = 0.25


class Bed(NamedTuple):
    """A stratum that lies `below` the underside. The stresses are effective ones, at its top and at the underside."""

    strength: Strength
    below: float
    overburden: float
    at_underside: float
    unit_weight: float


class Sides(NamedTuple):
    """The soil beside the walls at its limit, pushing back above some depth and the other way below it.

    `forces` and `moments` about the underside are for each such depth, from the surface down.
    """

    forces: FloatArray
    moments: FloatArray
    rules: tuple[Rule, ...]


@dataclass(frozen=True)
class Footing:
    """`width` is from edge to edge, of which `bearing_width` has soil below it. `depth` is the deepest underside's.

    The dead load is the effective `weight`, a `shear`, and a clockwise `moment` about the middle of that underside.
    Where piles keep the structure upright, the footing `is_held`, and its weight is only the soil's share.
    """

    width: float
    bearing_width: float
    depth: float
    weight: float
    shear: float
    moment: float
    is_held: bool
    beds: tuple[Bed, ...]
    sides: Sides


def footing_of(model: Model, conditions: Conditions) -> Footing | None:
    """None where nothing presses on the soil: piles carry it all, or the water lifts it, which is judged apart."""
    mesh, outline = model.mesh, outline_of(model.mesh)
    under = outline.undersides > TOLERANCE
    if not under.any():
        return None
    left, right = outline.ends[under, :, 0].min(), outline.ends[under, :, 0].max()
    depths = np.unique(outline.depths[under].round(3)).tolist()
    # The paper's initial state leaves the earth's pressure to the mesh.
    at_rest = model if model.supports else Model(model.site, mesh, replace(model.options, initial_state="at-rest"))
    above_piles = np.unique(mesh.elements[~mesh.in_piles])
    (in_x, in_y), (x, y) = at_rest.structure_loads[above_piles].T, mesh.nodes[above_piles].T
    weight, moment = -float(in_y.sum()), float(in_x @ (y + depths[-1]) - in_y @ (x - (left + right) / 2))
    bearing_width = float(outline.undersides.sum())
    is_held = is_held_by_piles(mesh.frame, outline)
    if is_held:
        if not (model.supports and model.initial):
            return None
        bears = model.supports.bearing > 0
        weight, bearing_width = (
            float(model.initial.soil_forces[bears, 1].sum()),
            float(model.supports.bearing_widths.sum()),
        )
    if weight <= TOLERANCE or bearing_width <= TOLERANCE:
        return None
    beds = tuple(bed for depth in depths for bed in _beds(conditions, depth, bearing_width))
    width, shear = float(right - left), float(in_x.sum())
    return Footing(
        width, bearing_width, depths[-1], weight, shear, moment, is_held, beds, sides_of(conditions, depths[-1])
    )


def is_held_by_piles(frame: Frame, outline: Outline) -> bool:
    heads, under = [pile.start[0] for pile in frame.piles], outline.ends[outline.undersides > TOLERANCE, :, 0]
    spread = max(heads, default=0.0) - min(heads, default=0.0)
    return spread > TOLERANCE and spread >= _PILES_SPREAD * (np.ptp(under) if under.size else 0.0)


def _beds(conditions: Conditions, depth: float, width: float) -> list[Bed]:
    """The strata within the base's width below an underside. The last is taken to go on down."""
    survey, water = conditions.survey, conditions.site.water_table
    beds: list[Bed] = []
    at_underside = max(survey.effective_stress(depth, water), 0.0)
    for stratum in survey.strata:
        top, bottom = max(stratum.top, depth), min(stratum.bottom, depth + width)
        if bottom > top + TOLERANCE or (stratum is survey.strata[-1] and not beds):
            reach = min(top + width, max(survey.strata[-1].bottom, top + 0.01))
            overburden, deeper = (max(survey.effective_stress(at, water), 0.0) for at in (top, reach))
            unit_weight = max(deeper - overburden, 0.0) / (reach - top)
            # Weak soil just below the top governs, so tests further down than half the width do not speak for it.
            found = strengths(stratum, top, min(bottom, top + width / 2), overburden)
            beds += (Bed(strength, top - depth, overburden, at_underside, unit_weight) for strength in found)
    return beds


def sides_of(conditions: Conditions, depth: float) -> Sides:
    survey, water = conditions.survey, conditions.site.water_table
    count = max(round(depth / _SLICE), 1)
    middles, pressures = (np.arange(count) + 0.5) * depth / count, []
    rules: dict[Rule, None] = {}
    for middle in middles.tolist():
        overburden = max(survey.effective_stress(middle, water), 0.0)
        found = strengths(survey.stratum_at(middle), middle, middle, overburden)
        pressures.append(min(side_pressure(one.cohesion, one.friction_angle, overburden) for one in found))
        rules.update(dict.fromkeys(rule for one in found for rule in one.rules))
    slices = np.array(pressures) * depth / count
    forces, moments = (np.cumsum([0.0, *parts]) for parts in (slices, slices * (depth - middles)))
    return Sides(2 * forces - forces[-1], 2 * moments - moments[-1], tuple(rules))
