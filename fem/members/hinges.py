"""The hinges of a bilinear member, and the ductility that a peak moment implies.

The member is an elastic Timoshenko beam with a rigid-plastic hardening hinge at each station. A hinge stands for
a length of the member: the plastic-hinge length at a member's end, and its share of the rest in between. The
ends' rotations therefore do not depend on the mesh.
"""

import numpy as np

from sdof.units import FloatArray


def hinge_lengths(hinge_length: float, stations: FloatArray) -> FloatArray:
    """The length of member that yields at each station, from their distances along it."""
    length = stations[-1]
    end_zone = min(hinge_length, length / 2)
    limits = np.clip((stations[1:] + stations[:-1]) / 2, end_zone, length - end_zone)
    limits[0], limits[-1] = end_zone, length - end_zone
    return np.diff([0.0, *limits, length]) if len(stations) > 2 else np.full(2, end_zone)


def ductilities(hinge_length: float, hardening: float, stations: FloatArray, moment_ratios: FloatArray) -> FloatArray:
    """Curvature over yield curvature at each station, from the peak moment over the yield moment.

    With kinematic hardening the peak moment and the peak curvature meet on the skeleton, so one gives the other.
    Plastic rotation is spread over the plastic-hinge length about the station.
    """
    lengths = hinge_lengths(hinge_length, stations)
    rotations = np.maximum(moment_ratios - 1, 0) * (1 / hardening - 1) * lengths
    window = lengths[0]
    limits = np.append(0.0, np.cumsum(lengths))
    # The end hinges are reported at the ends, and do not count again in the span.
    accumulated = np.cumsum([0.0, 0.0, *rotations[1:-1], 0.0])
    starts = np.clip(stations - window / 2, 0, stations[-1] - window)
    within = np.interp(starts + window, limits, accumulated) - np.interp(starts, limits, accumulated)
    return moment_ratios + np.maximum(within, rotations) / window
