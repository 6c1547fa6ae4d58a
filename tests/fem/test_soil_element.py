"""One OpenSees soil element against Yuasa et al.'s equations 1 and 2."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from fem import RambergOsgood
from fem.soil.backbone import backbone_points, backbone_polygon, polygon_stress
from fem.solvers.opensees.builder.soil import define_backbone_soil

SOILS = {"silt": (28130.0, 0.49, 1.886, 1.915, 1.904e-3), "sand": (180320.0, 0.47, 3.025, 2.597, 6.06e-4)}


def shear_cycle(ops, modulus, poisson, soil, amplitude):
    """Strains and stresses of a unit square in simple shear: up the backbone, then once round the loop."""
    for tag, point in enumerate([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)], 1):
        ops.node(tag, *point)
        ops.fix(tag, int(tag < 3), 1)
    ops.equalDOF(3, 4, 1)
    define_backbone_soil(ops, 1, backbone_points(soil), modulus, poisson)
    ops.element("SSPquad", 1, 1, 2, 3, 4, 1, "PlaneStrain", 1.0)
    ops.updateMaterialStage("-material", 1, "-stage", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, 1.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-12, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", 3, 1, 0.0)
    ops.analysis("Static")
    strains = amplitude * np.concatenate([np.linspace(0, 1, 21), np.cos(np.linspace(0, 2 * math.pi, 201))[1:]])
    stresses = [0.0]
    for step in np.diff(strains):
        ops.integrator("DisplacementControl", 3, 1, float(step))
        assert ops.analyze(1) == 0
        stresses.append(ops.eleResponse(1, "stress")[3])
    return strains[20:], np.array(stresses[20:])


@pytest.mark.parametrize("name", SOILS)
@pytest.mark.parametrize("amplitude", np.geomspace(1e-4, 4e-2, 40).tolist())
def test_backbone_and_loop_damping(ops, name, amplitude):
    modulus, poisson, alpha, beta, reference = SOILS[name]
    strains, stresses = shear_cycle(ops, modulus, poisson, RambergOsgood(alpha, beta, reference), amplitude)

    ratio = brentq(lambda r: r * (1 + alpha * (r * amplitude / reference) ** (beta - 1)) - 1, 0, 1)
    assert stresses[0] == pytest.approx(ratio * modulus * amplitude, rel=0.01)
    work = np.diff(strains) @ (stresses[1:] + stresses[:-1]) / 2
    damping = work / (2 * math.pi * stresses[0] * amplitude)
    assert damping == pytest.approx(2 / math.pi * (beta - 1) / (beta + 1) * (1 - ratio), abs=0.005)


@given(st.floats(0.02, 0.5), st.floats(-5, -1))
def test_any_polygon_is_close_and_is_one_that_opensees_takes(max_damping, log_strain):
    soil = RambergOsgood.from_max_damping(max_damping, 10**log_strain)
    strains, stresses = backbone_polygon(soil)
    assert 2 <= len(strains) <= 39
    assert (np.diff(strains) > 0).all()
    assert (np.diff(stresses) > 0).all()
    trial = np.geomspace(1e-5, 4e-2, 200)
    assert polygon_stress(soil, trial) == pytest.approx(trial * soil.modulus_ratio(trial), rel=0.01)
