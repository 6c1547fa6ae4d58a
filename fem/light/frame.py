"""The frame as elastic elements, with a law of bending at each station."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import bsr_array, coo_array, csr_array, diags_array

from fem.bare_frame.matrices import compatibility
from fem.light.kernels import bending
from fem.light.kernels.marching import bend
from fem.members.extremes import MOMENT
from fem.members.layout import MemberLayout
from fem.model.model import Model
from fem.notices import Notice
from fem.solvers.opensees.beam_points import Point, beam_points
from fem.solvers.opensees.builder.laws import BilinearBending, Elastic, ElasticBending, TrilinearBending
from sdof.errors import InputError
from sdof.units import FloatArray

# Each station's effect on every other is kept, which for this many takes 1.2 GB.
MAX_STATIONS = 12_000
# Fibres with no tension stay as stiff as an uncracked section until the thrust is this share of the depth off centre.
_OPENING_ECCENTRICITY = 0.3
_LEAST_OPENING = 0.05
_FIBRE_DEGRADATION = 0.2


class _Station(NamedTuple):
    """`number` counts among the model's stations, `place` runs from 0 to 1, and it bends for `length` in m."""

    number: int
    element: int
    place: float
    length: float


class LightFrame:
    """From the same integration points as the OpenSees model has, except that fibres become a skeleton.

    An element's forces are its axial force and its two end moments, anticlockwise. They follow `from_displacements` of
    the nodes, less what follows `from_curvatures` imposed at the stations, and `moments` turns them into the stations'.
    """

    def __init__(self, model: Model, self_weight_forces: FloatArray) -> None:
        if (count := len(model.places.stations)) > MAX_STATIONS:
            raise InputError(Notice("too-many-stations", count=count, most=MAX_STATIONS))
        flexibilities, stations, self.laws = _integrated(model)
        numbers, elements, places, lengths = map(np.array, zip(*stations, strict=True))
        count = len(flexibilities)
        stiffness = csr_array(bsr_array((np.linalg.inv(flexibilities), np.arange(count), np.arange(count + 1))))
        stiffness.eliminate_zeros()
        at = np.repeat(np.arange(len(places)), 2), (3 * elements[:, None] + (1, 2)).ravel()
        self.moments = coo_array((np.column_stack([places - 1, places]).ravel(), at), (len(places), 3 * count)).tocsr()
        self.strains = compatibility(model.mesh)
        self.from_displacements = csr_array(stiffness @ self.strains)
        self.from_curvatures = csr_array(stiffness @ self.moments.T @ diags_array(lengths))
        self.dead_moments = model.places.forces(self_weight_forces)[model.places.stations[numbers], MOMENT]
        self.elements = elements

    @property
    def yield_curvatures(self) -> FloatArray:
        """Sizes, shaped (station, positive or negative)."""
        hardens = self.laws[:, [bending.LOOPS_FROM]] == bending.KINEMATIC
        return np.where(hardens, _corners(self.laws)[:, :, 0, 0], _corners(self.laws)[:, :, 1, 0])

    def under_dead_load(self) -> FloatArray:
        """The stations' states."""
        states = unbent(self.laws)
        skeletons = np.pad(_corners(self.laws), ((0, 0), (0, 0), (1, 0), (0, 0)))
        skeletons[:, :, -1] += 1e4 * (skeletons[:, :, -1] - skeletons[:, :, -2])
        bent = [
            np.interp(abs(moment), *skeleton[int(moment < 0)].T[::-1])
            for skeleton, moment in zip(skeletons, self.dead_moments.tolist(), strict=True)
        ]
        bend(self.laws, states, np.copysign(bent, self.dead_moments))
        return states


def _corners(laws: FloatArray) -> FloatArray:
    """Shaped (station, positive or negative, corner, curvature or moment)."""
    return laws[:, : bending.STIFFNESS].reshape(-1, 2, 3, 2)


def unbent(laws: FloatArray) -> FloatArray:
    """The states of stations that have never been loaded."""
    states = np.zeros((len(laws), bending.STATE_SIZE))
    loops_from = laws[:, bending.LOOPS_FROM].astype(int).clip(0)
    curvatures, moments = _corners(laws)[np.arange(len(states)), :, loops_from].transpose(2, 0, 1)
    states[:, bending.PEAKS : bending.PEAKS + 2] = curvatures
    states[:, bending.SLOPES : bending.SLOPES + 2] = moments / curvatures
    return states


def _integrated(model: Model) -> tuple[FloatArray, list[_Station], FloatArray]:
    """Each element's uncracked flexibility, and the stations with their laws."""
    assert model.strengths is not None
    flexibilities: list[FloatArray] = []
    stations, laws, first = [], [], 0
    for layout, strength in zip(model.layouts, model.strengths, strict=True):
        points = beam_points(replace(layout, kind="trilinear") if layout.kind == "fibre" else layout, strength)
        for start, length, own in zip(layout.nodes[:-1], np.diff(layout.nodes), points.elements, strict=True):
            for law, place, weight in own:
                if isinstance(law, BilinearBending | TrilinearBending):
                    at = int(np.abs(layout.stations - start - place * length).argmin())
                    stations.append(_Station(first + at, len(flexibilities), place, weight * length))
                    laws.append(law_row(law, layout, -strength.axials[at]))
            flexibilities.append(_flexibility(own, length))
        first += len(layout.stations)
    return np.array(flexibilities), stations, np.array(laws)


def _flexibility(points: list[Point], length: float) -> FloatArray:
    axial = start = both = end = shear = 0.0
    for law, place, weight in points:
        if isinstance(law, Elastic):
            axial += weight * length / law.axial
            shear += weight / (length * law.shear)
            bent = weight * length / law.bending
        elif isinstance(law, TrilinearBending):
            bent = weight * length * law.positive[0][0] / law.positive[0][1]
        else:
            assert isinstance(law, ElasticBending | BilinearBending)
            bent = weight * length / law.stiffness
        start, both, end = start + bent * (place - 1) ** 2, both + bent * (place - 1) * place, end + bent * place**2
    return np.array([(axial, 0, 0), (0, start + shear, both + shear), (0, both + shear, end + shear)])


def law_row(
    law: BilinearBending | TrilinearBending, layout: MemberLayout | None = None, thrust: float = 0
) -> list[float]:
    """As the kernels read it. In a `layout` of fibres, the cracks open sooner and close again without loss."""
    if isinstance(law, BilinearBending):
        corners = [
            value
            for moment in (law.positive, law.negative)
            for ductility in (1.0, 2.0, 3.0)
            for value in (ductility * moment / law.stiffness, moment * (1 + law.hardening * (ductility - 1)))
        ]
        return [*corners, law.stiffness, 0.0, bending.KINEMATIC]
    branches = np.array([law.positive, law.negative])
    stiffness = branches[0, 0, 1] / branches[0, 0, 0]
    if layout is None or layout.kind != "fibre" or not layout.section.fibres():
        return [*branches.ravel(), stiffness, law.degradation, bending.FROM_CRACKING]
    opening = _OPENING_ECCENTRICITY * layout.section.height * thrust / branches[:, 0, 1]
    branches[:, 0] *= opening.clip(_LEAST_OPENING, 1)[:, None]
    return [*branches.ravel(), stiffness, _FIBRE_DEGRADATION, bending.FROM_YIELD]
