"""Whether the user's model is in metres, and stands where the coefficients say."""

import numpy as np

from fem.model.coefficient_profile import CoefficientProfile
from fem.notices import Notice
from sdof.errors import InputError
from sdof.units import FloatArray

# Soil may reach past the profile's ends by this share of its height.
_OVERHANG = 0.02
# In m: the tallest frame, how far its foot may be above the ground, and how far its piles may reach into bedrock.
_TALLEST, _CLEARANCE, _EMBEDMENT = 200.0, 2.0, 15.0
_ADVICE = "work in m, and give the y of the ground surface as `surface`"


def require_placed(profile: CoefficientProfile, soil: FloatArray, frame: FloatArray) -> None:
    """`soil` and `frame` are the elevations of their nodes."""
    low, high = profile.soil_elevations[0], profile.soil_elevations[-1]
    slack = _OVERHANG * (high - low)
    if slack and soil.size and (soil.min() < low - slack or soil.max() > high + slack):
        raise InputError(
            f"the model's soil lies at elevations {soil.min():g} to {soil.max():g} m, but the profile "
            f"covers {low:g} to {high:g} m: {_ADVICE}"
        )
    if not frame.size:
        return
    place = f"the model's frame stands at elevations {frame.min():g} to {frame.max():g} m"
    if np.ptp(frame) > _TALLEST:
        raise InputError(f"{place}, so it seems to be in mm or cm: work in kN, m, s and t")
    foot, lowest = max(high, profile.frame_elevations[0]), min(low, profile.frame_elevations[0])
    if slack and (frame.min() > foot + _CLEARANCE or frame.min() < lowest - _EMBEDMENT or frame.max() < lowest):
        raise InputError(f"{place}, but the profile's ground is at {low:g} to {high:g} m: {_ADVICE}")


def placement_notices(profile: CoefficientProfile, soil: FloatArray, frame: FloatArray) -> tuple[Notice, ...]:
    """A model may be meant so, but more often its `surface` is wrong, or the profile is another structure's."""
    notices = []
    low, high = profile.soil_elevations[0], profile.soil_elevations[-1]
    if high > low and soil.size and soil.max() < min(high, 0.0) - max(0.5, _OVERHANG * (high - low)):
        notices.append(Notice("plugin-low-surface", elevation=soil.max()))
    roof = profile.frame_elevations[-1]
    building = frame[frame > _CLEARANCE / 2]
    if building.size and profile.soil.any() and not profile.frame_at(building).any():
        notices.append(Notice("plugin-building-unloaded"))
    elif np.ptp(profile.frame) and frame.size and frame.max() > max(roof, 0.0) + _CLEARANCE / 2:
        notices.append(Notice("plugin-above-profile", elevation=frame.max(), roof=roof))
    return tuple(notices)
