"""A motion's strongest seconds, for benchmarks that cannot afford the whole."""

import numpy as np

import sdof


def strong_part(motion: sdof.Motion, seconds: float) -> sdof.Motion:
    """The stretch with the most energy, faded in over its first half second."""
    count = min(round(seconds / motion.dt), len(motion.acceleration))
    start = int(np.convolve(motion.acceleration**2, np.ones(count), "valid").argmax())
    fade = np.minimum(1, np.arange(count) * motion.dt / 0.5)
    return sdof.Motion(motion.acceleration[start : start + count] * fade, motion.dt, motion.name, motion.location)
