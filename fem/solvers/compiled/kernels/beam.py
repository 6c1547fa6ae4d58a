"""The force-based beam (Neuenhofer and Filippou 1997).

Its forces are N, V and the moment M at its elastic centre, about which its elastic flexibility is diagonal. Statics
gives every station's forces from those three, and Newton's method finds the three at which the stations' deformations
add up to the nodes'.
"""

from typing import NamedTuple

import numpy as np

from fem.solvers.compiled.kernels.station import Laws, commit, trial
from sdof.compiling import inlined, lean_kernel
from sdof.simd.blocks import Block, Count, Each, Places, Triple, block_at
from sdof.simd.gathering import gather, gather_pairs, scatter_add, scatter_add_pairs
from sdof.simd.lanes import Lanes, any_lane, filled, where
from sdof.simd.scalars import larger, smaller
from sdof.simd.triples import parts, triple

_FULL_STEPS, _MOST_ITERATIONS = 3, 60


class Beam(Block):
    start: Places  # the equations of x and y
    end: Places
    start_turn: Places
    end_turn: Places
    first_station: Count
    end_of_stations: Count
    cosine: Each
    sine: Each
    before: Each  # from the start to the elastic centre
    after: Each
    leaning: Each  # one over the length with P-Δ, or else 0
    viscosity: Each  # Rayleigh's factor on its tangent stiffness, over the time step
    elastic: Triple  # the flexibility without the stations'
    dead_forces: Triple
    dead_couple: Each  # the shear that balances P-Δ under dead load
    forces: Triple
    committed_forces: Triple
    sway: Each  # of its end against its start
    gap: Triple  # deformation of the nodes that the beam has yet to follow
    relief: Triple  # deformation that would bring its stations to balance
    # The tangent flexibility as L D Lᵀ, with M eliminated first and N last:
    pivots: Triple  # one over D
    multipliers: Triple  # V by M, N by M, N by V
    unbalance: Each  # the largest left at any station, as a share of its strength
    worst_unbalance: Each
    # For the forces that are recorded:
    closes: Each  # 1 where it has fibres, whose cracks can close
    implicit_pivots: Triple  # of its part in the march's matrix
    implicit_multipliers: Triple
    last_deformation: Triple
    last_resistance: Triple
    acting: Triple


class Frame(NamedTuple):
    beams: np.ndarray
    stations: np.ndarray
    laws: Laws


@inlined
def deform_beam(beam: Beam, move: np.ndarray) -> None:
    """Hand the beam the nodes' `move`."""
    (start_x, start_y), (end_x, end_y) = gather_pairs(move, beam.start), gather_pairs(move, beam.end)
    start_turn, end_turn = gather(move, beam.start_turn), gather(move, beam.end_turn)
    stretch = beam.cosine * (end_x - start_x) + beam.sine * (end_y - start_y)
    sway = beam.cosine * (end_y - start_y) - beam.sine * (end_x - start_x)
    beam.sway += sway
    deformation = triple(stretch, beam.before * start_turn + beam.after * end_turn - sway, end_turn - start_turn)
    beam.gap += deformation
    _follow_balance(beam, deformation)


@inlined
def _follow_balance(beam: Beam, deformation: Lanes) -> None:
    """The forces that the nodes felt in the last step, with the matrix's part and less the damping's.

    A crack that closes within a step is overrun, and the beam's own forces spike until the matrix's part stops it.
    """
    implicit = _forces_for(beam.implicit_pivots, beam.implicit_multipliers, deformation - beam.last_deformation)
    beam.acting = (beam.last_resistance + implicit + beam.viscosity * beam.acting) * (1 / (1 + beam.viscosity))
    beam.last_deformation = deformation


@inlined
def push_ends(beam: Beam, forces: np.ndarray) -> None:
    """Add what the beam does to its nodes, beyond the dead load. Damping on the tangent follows the forces' rate."""
    resistance = beam.last_resistance = beam.forces + beam.viscosity * (beam.forces - beam.committed_forces)
    beam.acting = where(beam.closes > 0, beam.acting, beam.forces)
    axial, shear, moment = parts(resistance - beam.dead_forces)
    across = shear - (parts(beam.forces)[0] * beam.sway * beam.leaning - beam.dead_couple)
    in_x, in_y = beam.cosine * axial + beam.sine * across, beam.sine * axial - beam.cosine * across
    scatter_add_pairs(forces, beam.start, in_x, in_y)
    scatter_add_pairs(forces, beam.end, -in_x, -in_y)
    scatter_add(forces, beam.start_turn, moment - shear * beam.before)
    scatter_add(forces, beam.end_turn, -moment - shear * beam.after)


@inlined
def _factorise(beam: Beam, diagonal: Lanes, couplings: Lanes) -> None:
    """No pivot is under the elastic flexibility, though rounding might make it so."""
    (nn, vv, mm), (vm, nm, nv), (least_nn, least_vv, _) = parts(diagonal), parts(couplings), parts(beam.elastic)
    per_mm = 1 / mm
    v_by_m, n_by_m = vm * per_mm, nm * per_mm
    per_vv, nv = 1 / larger(vv - v_by_m * vm, least_vv), nv - v_by_m * nm
    n_by_v = nv * per_vv
    beam.pivots = triple(1 / larger(nn - n_by_m * nm - n_by_v * nv, least_nn), per_vv, per_mm)
    beam.multipliers = triple(v_by_m, n_by_m, n_by_v)


@inlined
def _forces_for(pivots: Lanes, multipliers: Lanes, deformation: Lanes) -> Lanes:
    (stretch, slide, turn), (v_by_m, n_by_m, n_by_v) = parts(deformation), parts(multipliers)
    slide -= v_by_m * turn
    axial, shear, moment = parts(pivots * triple(stretch - n_by_m * turn - n_by_v * slide, slide, turn))
    shear -= n_by_v * axial
    return triple(axial, shear, moment - v_by_m * shear - n_by_m * axial)


@inlined
def _iterate(beam: Beam, frame: Frame, share: Lanes) -> Lanes:
    """Take a `share` of Newton's step. Returns the work that the unbalance left would do on it again."""
    change = _forces_for(beam.pivots, beam.multipliers, beam.gap - beam.relief)
    beam.forces += share * change
    gap, diagonal = beam.gap - beam.elastic * (share * change), beam.elastic
    work = unbalance = nil = filled(share, 0)
    relief = couplings = triple(nil, nil, nil)
    (axial, shear, moment), (more_axial, more_shear, more_moment) = parts(beam.forces), parts(change)
    for index in range(beam.first_station, beam.end_of_stations):
        station = block_at(frame.stations, index)
        present, offset, length = station.present, station.offset, station.length
        to_stretch = share * (station.unbalanced_axial + present * more_axial)
        to_bend = share * (station.unbalanced_moment + present * more_moment + offset * more_shear)
        in_axis, coupled, in_bending = parts(station.flexibility)
        own_axial, own_moment = (
            station.dead_axial + present * axial,
            station.dead_moment + present * moment + offset * shear,
        )
        strain = station.strain + in_axis * to_stretch + coupled * to_bend
        curvature = station.curvature + coupled * to_stretch + in_bending * to_bend
        section = trial(station, frame.laws, own_axial, own_moment, strain, curvature)

        stretch, turn = length * (section.strain - station.strain), length * (section.curvature - station.curvature)
        to_stretch, to_bend = own_axial - section.axial, own_moment - section.moment
        station.strain, station.curvature, station.moment = section.strain, section.curvature, section.moment
        station.flexibility, station.unbalanced_axial, station.unbalanced_moment = (
            section.flexibility,
            to_stretch,
            to_bend,
        )
        gap -= triple(stretch, offset * turn, turn)
        work += to_stretch * stretch + to_bend * turn
        unbalance = larger(unbalance, abs(to_stretch) * station.per_axial + abs(to_bend) * station.per_moment)

        in_axis, coupled, in_bending = parts(length * section.flexibility)
        turn = coupled * to_stretch + in_bending * to_bend
        relief += triple(in_axis * to_stretch + coupled * to_bend, offset * turn, turn)
        diagonal += triple(in_axis, offset * offset * in_bending, in_bending)
        couplings += triple(offset * in_bending, coupled, offset * coupled)
    beam.gap, beam.relief, beam.unbalance = gap, relief, unbalance
    _factorise(beam, diagonal, couplings)
    return work


@lean_kernel
def balance_beams(frame: Frame, tolerance: float) -> None:
    """Close each beam's gap, until no station is out of balance by more than that share of its strength.

    What is left is carried into the next call. Where Newton's steps overshoot to and fro, they are shortened.
    """
    for index in range(len(frame.beams)):
        beam = block_at(frame.beams, index)
        share = filled(beam.unbalance, 1)
        for iteration in range(1, _MOST_ITERATIONS + 1):
            work = _iterate(beam, frame, share)
            if not any_lane(beam.unbalance > tolerance):
                break
            if iteration >= _FULL_STEPS:
                share = where((work < 0) & (beam.unbalance > tolerance), share / 2, smaller(1.5 * share, 1))


@lean_kernel
def commit_beams(frame: Frame) -> None:
    for index in range(len(frame.beams)):
        beam = block_at(frame.beams, index)
        beam.committed_forces, beam.worst_unbalance = beam.forces, larger(beam.worst_unbalance, beam.unbalance)
    for index in range(len(frame.stations)):
        commit(block_at(frame.stations, index), frame.laws)
