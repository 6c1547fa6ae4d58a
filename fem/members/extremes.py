"""The extreme states of many places, each kept whole, so that a peak has the forces that act with it."""

import numpy as np

from sdof.units import FloatArray

AXIAL, SHEAR, MOMENT, CURVATURE = range(4)


def extreme_states(states: FloatArray) -> FloatArray:
    """From (instant, place, quantity) to (extreme, place, quantity).

    Extreme 2q is the state in which quantity q is least, and 2q + 1 the one in which it is greatest. The result can
    go in again as instants.
    """
    instants = np.stack([states.argmin(axis=0), states.argmax(axis=0)], axis=-1)
    return states[instants.reshape(states.shape[1], 2 * states.shape[2]).T, np.arange(states.shape[1])]
