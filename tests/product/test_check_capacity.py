import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem import ConcreteSection, PipeSection, Reinforcement
from response_seismic_coeff import InputError, Limits, shear_capacity
from response_seismic_coeff.codes.axial import axial_strengths

BARS = Reinforcement(area=1435e-6, cover=0.0955)
SLAB = ConcreteSection(depth=0.6, concrete_strength=24e3, reinforcement=BARS)
PIPE = PipeSection(diameter=0.8, thickness=0.009, spacing=2.5)


def test_worked_example_gives_160_1_kn():
    capacity = shear_capacity(SLAB)
    assert capacity.concrete == pytest.approx(160.1, abs=0.05)
    assert capacity.steel == 0


@pytest.mark.parametrize(("strength", "used"), [(345, 345), (490, 400)])
def test_stirrups_by_hand_in_newtons_and_millimetres(strength, used):
    bars = replace(BARS, stirrup_area=253e-6, stirrup_spacing=0.2, yield_strength=strength * 1e3)
    capacity = shear_capacity(replace(SLAB, reinforcement=bars), limits=Limits(steel_shear_factor=1.1))
    assert capacity.steel == pytest.approx(253 * used * 504.5 / 1.15 / 200 / 1.1 / 1000)
    assert capacity.total == capacity.concrete + capacity.steel


def test_size_steel_and_strength_terms_are_capped():
    bars = Reinforcement(area=6000e-6, cover=0.03)
    thin = ConcreteSection(depth=0.15, concrete_strength=80e3, reinforcement=bars)
    assert shear_capacity(thin).concrete == pytest.approx(1.5 * 1.5 * 0.72 * 120 / 1.3)


@pytest.mark.parametrize(("share", "effect"), [(0.1, 1.2), (0.9, 2.0), (-0.1, 0.6), (-0.3, 0.0)])
def test_axial_force_scales_the_concrete_term(share, effect):
    axial = -share * SLAB.ultimate_moment_at(0.0) * 6 / 0.6
    assert shear_capacity(SLAB, axial=axial).concrete == pytest.approx(effect * 160.1, abs=0.1)


def test_factors_are_inputs():
    limits = Limits(concrete_factor=1.0, concrete_shear_factor=1.0, compression_effect=0.0)
    capacity = shear_capacity(SLAB, axial=-500, limits=limits)
    assert capacity.concrete == pytest.approx(160.1 * 1.3 * 1.3 ** (1 / 3), abs=0.1)


@given(st.floats(1, 8), st.floats(-3000, 800))
def test_spacing_spreads_one_member_over_more_metres(spacing, axial):
    spread = shear_capacity(replace(SLAB, spacing=spacing), axial=axial / spacing)
    assert spread.total * spacing == pytest.approx(shear_capacity(SLAB, axial=axial).total, abs=1e-6)


def test_pipe_yields_in_shear_by_von_mises():
    area = math.pi / 4 * (800**2 - 782**2)
    alone = area / 2 * 235 / math.sqrt(3) / 1.3 / 1000 / 2.5
    squash = area * 235 / 1000 / 2.5
    for share, left in ((0, 1), (0.6, 0.8), (-0.6, 0.8), (1.1, 0)):
        assert shear_capacity(PIPE, axial=share * squash).total == pytest.approx(left * alone)


@pytest.mark.parametrize("neutral_axis", [0.0, 0.15, -0.3])
def test_pipe_plastic_moment_matches_fibres(neutral_axis):
    levels = 0.3955 * np.sin(np.linspace(0, 2 * np.pi, 100_000, endpoint=False))
    forces = 235e3 * PIPE.area / levels.size * np.sign(levels - neutral_axis)
    assert PIPE.ultimate_moment_at(forces.sum()) == pytest.approx(forces @ levels, rel=1e-3)


def test_concrete_ultimate_moment_where_both_layers_yield():
    bars = Reinforcement(area=3000e-6, cover=0.05)
    column = ConcreteSection(depth=0.8, concrete_strength=24e3, reinforcement=bars)
    # The parabola and its level part fill 17/21 of their rectangle, with their centroid 99/238 of the way down.
    lever = 0.4 - 99 / 238 * 4000 / (17 / 21 * 0.98 * 0.85 * 24e3)
    assert column.ultimate_moment_at(-4000) == pytest.approx(3000e-6 * 345e3 * 0.7 + 4000 * lever)
    compression, tension = axial_strengths(column)
    assert (compression, tension) == pytest.approx((16320 + 2070, 2070))
    assert column.ultimate_moment_at(1.01 * tension) == column.ultimate_moment_at(-1.01 * compression) == 0


@given(st.floats(0.3, 2), st.floats(0.002, 0.02), st.floats(0, 0.15))
def test_ultimate_moment_is_a_little_above_first_yield(depth, steel_ratio, load):
    section = ConcreteSection(depth=depth, reinforcement=Reinforcement(area=steel_ratio * depth, cover=depth / 10))
    axial = -load * 20.6e3 * depth
    assert 1 <= section.ultimate_moment_at(axial) / section.yield_moment_at(axial) < 1.25


def test_no_reinforcement_gives_no_capacity():
    with pytest.raises(InputError, match="no reinforcement"):
        shear_capacity(ConcreteSection(depth=0.6, yield_moment=300))


@pytest.mark.parametrize("key", [{"level": 3}, {"drift_ratio": 1.0}, {"ductility": 0.5}, {"steel_factor": 0.9}])
def test_limits_out_of_range_name_their_key(key):
    with pytest.raises(InputError, match=next(iter(key))):
        Limits(**key)
