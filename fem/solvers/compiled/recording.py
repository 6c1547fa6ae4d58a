"""The kernels' gauges, and the states that they hold."""

import numpy as np
from numpy.typing import DTypeLike

from fem.members.extremes import CURVATURE
from fem.solvers.compiled.frame_blocks import FrameBlocks, in_slots
from fem.solvers.compiled.kernels.extremes import Extremes, Gauges
from sdof.units import FloatArray


class Recording:
    def __init__(self, blocks: FrameBlocks, precision: DTypeLike) -> None:
        self._blocks, beams = blocks, blocks.beams
        self._places = places = beams.model.places
        self._distances = places.shares * beams.lengths[places.elements]
        self._slots, slot_blocks, _ = in_slots(blocks.blocks[places.elements], blocks.lanes[places.elements])
        every = np.arange(len(blocks.frame.beams))
        self.gauges = Gauges(*(_gauges(own, precision) for own in (every, every, slot_blocks, blocks.slot_blocks)))
        offsets = self._distances - beams.centres[places.elements]
        self.gauges.moments["offset"][self._slots, blocks.lanes[places.elements]] = offsets

    def extremes(self, dead_forces: FloatArray) -> FloatArray:
        """Shaped (extreme, place, quantity), as `extreme_states` gives them. Only the last two have curvatures."""
        blocks, places, gauges = self._blocks, self._places, self.gauges
        in_blocks, lanes = blocks.blocks[places.elements], blocks.lanes[places.elements]
        followed = (gauges.axials, in_blocks), (gauges.shears, in_blocks), (gauges.moments, self._slots)
        forces = [own[name][rows, :, lanes] for own, rows in followed for name in ("at_least", "at_greatest")]
        states = np.zeros((8, len(places.elements), 4))
        states[:6, :, :CURVATURE], states[6:, :, :CURVATURE] = forces, dead_forces[places.elements]
        at, lanes = places.stations[blocks.station_numbers], blocks.lanes[blocks.station_elements]
        for state, name in zip(states[6:], ("least", "greatest"), strict=True):
            state[at, :CURVATURE] = gauges.curvatures[f"at_{name}"][blocks.slots, :, lanes]
            state[at, CURVATURE] = gauges.curvatures[name][blocks.slots, lanes]
        # So that these states do not pass for the curvature's own extremes.
        states[:6, :, CURVATURE] = states[6:, :, CURVATURE].mean(axis=0)
        states[..., :CURVATURE] = self.at_places(states[..., :CURVATURE])
        return states

    def at_places(self, forces: FloatArray) -> FloatArray:
        """From the elements' forces at each place to N, V and M there."""
        return self._blocks.beams.forces_at(forces, self._places.elements, self._distances)

    def steps(self) -> np.ndarray:
        """Those at which anything peaked."""
        steps = [gauges[name].ravel() for gauges in self.gauges for name in ("step_of_least", "step_of_greatest")]
        return np.unique(np.concatenate(steps)).astype(np.intp)


def _gauges(beams: np.ndarray, precision: DTypeLike) -> np.ndarray:
    gauges = Extremes.array(len(beams), precision)
    gauges["beam"], gauges["least"], gauges["greatest"] = beams, np.inf, -np.inf
    return gauges
