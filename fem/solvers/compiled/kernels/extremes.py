"""The least and the greatest of each force and curvature, with the beam's forces at that instant."""

from typing import NamedTuple

import numpy as np

from fem.solvers.compiled.kernels.beam import Frame
from sdof.compiling import helper, inlined
from sdof.simd.blocks import Block, Count, Each, Triple, block_at
from sdof.simd.lanes import Lanes, any_lane, where
from sdof.simd.triples import parts


class Extremes(Block):
    beam: Count
    offset: Each  # of a moment's place, from the elastic centre
    least: Each
    greatest: Each
    at_least: Triple
    at_greatest: Triple
    step_of_least: Each
    step_of_greatest: Each


class Gauges(NamedTuple):
    """A beam's N and V change alike all along it. Moments are followed at places, and curvatures at stations."""

    axials: np.ndarray
    shears: np.ndarray
    moments: np.ndarray
    curvatures: np.ndarray


@inlined
def _note(extremes: Extremes, value: Lanes, forces: Lanes, step: int) -> None:
    lower, higher = value < extremes.least, value > extremes.greatest
    if any_lane(lower | higher):
        extremes.least, extremes.greatest = where(lower, value, extremes.least), where(higher, value, extremes.greatest)
        extremes.at_least = where(lower, forces, extremes.at_least)
        extremes.at_greatest = where(higher, forces, extremes.at_greatest)
        extremes.step_of_least = where(lower, step, extremes.step_of_least)
        extremes.step_of_greatest = where(higher, step, extremes.step_of_greatest)


@helper
def note_extremes(gauges: Gauges, frame: Frame, step: int) -> None:
    for index in range(len(frame.beams)):
        forces = block_at(frame.beams, index).acting
        _note(block_at(gauges.axials, index), parts(forces)[0], forces, step)
        _note(block_at(gauges.shears, index), parts(forces)[1], forces, step)
    for index in range(len(gauges.moments)):
        gauge = block_at(gauges.moments, index)
        forces = block_at(frame.beams, gauge.beam).acting
        _, shear, moment = parts(forces)
        _note(gauge, moment + gauge.offset * shear, forces, step)
    for index in range(len(gauges.curvatures)):
        gauge = block_at(gauges.curvatures, index)
        _note(gauge, block_at(frame.stations, index).curvature, block_at(frame.beams, gauge.beam).acting, step)
