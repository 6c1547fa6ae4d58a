"""The compiled solver's solve and laws, one at a time, against LAPACK, closed forms and OpenSees's materials."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numba import njit
from scipy.linalg import solveh_banded
from scipy.optimize import brentq

import fem
from fem.materials import bending
from fem.materials.soil import Soil
from fem.soil.backbone import backbone_points
from fem.solvers.compiled.factor import factorise
from fem.solvers.compiled.kernels.nested_surfaces import shear_soil
from fem.solvers.compiled.kernels.quad import Quad
from fem.solvers.compiled.kernels.solve import solve
from fem.solvers.compiled.kernels.station import Laws, Station, commit, trial
from fem.solvers.compiled.quads import soil_points
from fem.solvers.compiled.station_laws import LAWS
from fem.solvers.opensees.builder.laws import define_law
from fem.solvers.opensees.builder.soil import define_backbone_soil
from fem.solvers.opensees.loader import load_opensees
from sdof.simd.blocks import WIDTH, block_at

MODULUS, ALPHA, BETA, REFERENCE = 28130.0, 1.886, 1.915, 1.904e-3
SILT = Soil("silt", MODULUS, MODULUS, 0.45, 0.0, backbone_points(fem.RambergOsgood(ALPHA, BETA, REFERENCE)))


@given(st.integers(0, 10**6), st.integers(1, 9), st.integers(0, 70), st.sampled_from([np.float32, np.float64]))
def test_the_panels_solve_as_lapack_does(seed, panels, reach, precision):
    random, size = np.random.default_rng(seed), WIDTH * panels
    band = random.normal(size=(min(reach, size - 1) + 1, size)) * (random.random(size) < 0.7)
    band[0] = 1 + 2 * np.abs(band).sum(axis=0).max()
    loads, free = random.normal(size=size), np.ones(size, bool)
    vector = loads.astype(precision).reshape(-1, WIDTH)
    solve(factorise(np.asfortranarray(band.copy()), free, precision), vector)
    expected = solveh_banded(band, loads, lower=True)
    assert np.abs(vector.ravel() - expected).max() < 20 * np.finfo(precision).eps * np.abs(expected).max()


@njit
def _shear(points, surfaces, path, stresses):
    for step in range(len(path)):
        shear_soil(block_at(points, 0), surfaces, block_at(path, step).shear)
        block_at(stresses, step).shear = block_at(points, 0).stress


def soil_stresses(strains):
    """Along a path shaped (step, 3, lane)."""
    path, stresses = Quad.array(len(strains), np.float32), Quad.array(len(strains), np.float32)
    path["shear"] = np.diff(strains, axis=0, prepend=0)
    _shear(*soil_points([SILT], np.zeros((1, WIDTH), int), np.float32), path, stresses)
    return stresses["shear"]


@pytest.mark.parametrize("direction", [(0, 1, 0), (0.6, -0.48, 0.64)])
def test_soil_has_the_backbone_and_loop_damping_of_ramberg_and_osgood(direction):
    amplitudes = np.geomspace(1e-4, 4e-2, WIDTH)
    cycle = np.concatenate([np.linspace(0, 1, 5), np.cos(np.linspace(0, 2 * math.pi, 201))[1:]])
    stresses = np.einsum("spl,p->sl", soil_stresses(np.einsum("s,p,l->spl", cycle, direction, amplitudes)), direction)
    for amplitude, loop in zip(amplitudes, stresses[4:].T, strict=True):
        ratio = brentq(lambda r, a=amplitude: r * (1 + ALPHA * (r * a / REFERENCE) ** (BETA - 1)) - 1, 0, 1)
        assert loop[[0, 100, 200]] == pytest.approx(ratio * MODULUS * amplitude * np.array([1, -1, 1]), rel=0.01)
        damping = np.diff(cycle[4:]) @ (loop[1:] + loop[:-1]) / 2 / (2 * math.pi * loop[0])
        assert damping == pytest.approx(2 / math.pi * (BETA - 1) / (BETA + 1) * (1 - ratio), abs=0.005)


@pytest.mark.parametrize("seed", range(4))
def test_soil_follows_opensees_on_a_path_that_turns(ops, seed):
    random, times = np.random.default_rng(seed), np.linspace(0, 1, 1500)
    stretch, shear = 4e-3 * times * np.sin(2 * np.pi * random.uniform(2, 5, (2, 1)) * times + random.random((2, 1)))
    for tag, (x, y) in enumerate([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)], 1):
        ops.node(tag, x, y)
        for axis, moves in enumerate((stretch * x / 2 + shear * y, -stretch * y / 2), 1):
            ops.timeSeries("Path", 2 * tag + axis, "-dt", 1.0, "-values", *moves.tolist(), 0.0)
            ops.pattern("Plain", 2 * tag + axis, 2 * tag + axis)
            ops.sp(tag, axis, 1.0)
    define_backbone_soil(ops, 1, SILT.backbone, MODULUS, 0.3)
    ops.element("SSPquad", 1, 1, 2, 3, 4, 1, "PlaneStrain", 1.0)
    ops.updateMaterialStage("-material", 1, "-stage", 1)
    ops.constraints("Penalty", 1e14, 1e14)
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-12, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    expected = [(0.0, 0.0)]
    for _ in times[1:]:
        assert ops.analyze(1) == 0
        x, y, _, xy = ops.eleResponse(1, "stress")[:4]
        expected.append(((x - y) / 2, xy))
    found = soil_stresses(np.stack([stretch, shear, 0 * shear], axis=1)[..., None] * np.ones(WIDTH))[:, :2, 0]
    assert np.abs(found - expected).max() < 0.03 * np.abs(expected).max()


@njit
def _bend(laws, path):
    for step in range(len(path)):
        station = block_at(path, step)
        section = trial(station, laws, station.dead_axial, station.dead_moment, station.strain, station.curvature)
        station.dead_axial, station.moment, station.curvature = section.axial, section.moment, section.curvature
        station.flexibility = section.flexibility
        commit(station, laws)


def along_path(law, **given):
    """Any law of a station, from one given state to the next."""
    rows = {own: np.zeros((int(own is type(law)), WIDTH), int) for own in LAWS}
    laws = Laws(*(blocks_of([law] * len(rows[own]), rows[own], np.float32) for own, (blocks_of, _) in LAWS.items()))
    path = Station.array(len(next(iter(given.values()))), np.float32)
    path["law"] = list(LAWS).index(type(law))
    for name, values in given.items():
        path[name] = values[:, None]
    _bend(laws, path)
    return path


def random_path(random, largest):
    turns = random.permutation(random.normal(size=12) * np.geomspace(1e-4, largest, 12))
    return np.interp(np.linspace(0, 12, 600), np.arange(13), np.append(0.0, turns))


TRILINEAR = bending.TrilinearBending(
    ((2e-4, 60.0), (3e-3, 200.0), (4e-2, 230.0)), ((1.5e-4, 45.0), (2.5e-3, 120.0), (3e-2, 135.0)), 0.3
)


def opensees_stresses(law, path):
    ops = load_opensees()
    ops.wipe()
    tag = define_law(ops, itertools.count(1).__next__, law)
    ops.testUniaxialMaterial(tag if isinstance(law, bending.ConcreteFibres | bending.SteelFibres) else 1)
    return np.array([(ops.setStrain(strain), ops.getStress())[1] for strain in path.tolist()])


@pytest.mark.parametrize(
    "law", [TRILINEAR, *(bending.BilinearBending(1e5, 200.0, weak, 0.02) for weak in (200.0, 90.0))]
)
@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_a_station_bends_as_the_opensees_material_does(law, seed):
    random = np.random.default_rng(seed)
    path = random_path(random, 10 ** random.uniform(-3, -1.3))
    found = along_path(law, curvature=path)["moment"][:, 0]
    # In the step that crosses zero, OpenSees unloads at the other sense's slope, and it may need another to recover.
    crossing = np.convolve(np.diff(np.sign(found), prepend=0) != 0, [1, 1, 1])[: len(path)] > 0
    assert found[~crossing] == pytest.approx(opensees_stresses(law, path)[~crossing], abs=0.02)


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_fibres_add_up_to_opensees_concrete_and_steel(seed):
    concrete = bending.ConcreteFibres(2e4, 0.002, ((-0.2, 0.1), (0.0, 0.2), (0.22, 0.1)))
    bars = bending.SteelFibres(3.45e5, 2e8, 0.002, 0.0, ((-0.18, 2e-3),))
    tendon = bending.SteelFibres(1.2e6, 2e8, 0.002, 3e-3, ((0.15, 5e-4),))
    random = np.random.default_rng(seed)
    strain, curvature = random_path(random, 2e-3), random_path(random, 2e-2)
    found = along_path(bending.Fibres((concrete, bars, tendon)), strain=strain, curvature=curvature)
    layers = [(part, y, area) for part in (concrete, bars, tendon) for y, area in part.layers]
    forces = np.array([area * opensees_stresses(part, strain - y * curvature) for part, y, area in layers])
    assert found["dead_axial"][:, 0] == pytest.approx(forces.sum(axis=0), abs=1.0)
    assert found["moment"][:, 0] == pytest.approx(-np.array([y for _, y, _ in layers]) @ forces, abs=0.2)


def test_a_hinge_is_rigid_until_it_yields_and_hardens_kinematically():
    hinge = bending.PlasticHinge(bending.BilinearBending(1e5, 200.0, 90.0, 0.02))
    # By hand: a moment past yield bends it by (1/0.02 − 1)/EI for each kN m, and moves the other limit with it.
    moments = np.array([150.0, 220.0, -60.0, -100.0, 100.0])
    curvatures = 49e-5 * np.array([0.0, 20.0, 20.0, -10.0, -10.0])
    found = along_path(hinge, dead_moment=moments, curvature=curvatures)
    assert found["moment"][:, 0] == pytest.approx(moments, rel=1e-5)
    assert found["flexibility"][:, 2, 0] == pytest.approx([0, 49e-5, 0, 49e-5, 0])
    assert along_path(hinge, dead_moment=np.array([220.0]))["moment"][0, 0] < 202
