import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem import (
    ConcreteSection,
    FaceBars,
    PHCSection,
    PileHead,
    PipeSection,
    Reinforcement,
    RoundSection,
)
from response_seismic_coeff import InputError, Limits, shear_capacity
from response_seismic_coeff.codes import allowable_stress, jsce_shear, pile_bearing, pile_head
from response_seismic_coeff.codes.allowable_stress import Service
from response_seismic_coeff.codes.axial import axial_strengths
from response_seismic_coeff.codes.capacity import Forces
from response_seismic_coeff.codes.factors import ConcreteStresses, SteelStresses

BARS = Reinforcement(area=1435e-6, cover=0.0955)
SLAB = ConcreteSection(depth=0.6, concrete_strength=24e3, reinforcement=BARS)
PIPE = PipeSection(diameter=0.8, thickness=0.009, spacing=2.5)
CAST = RoundSection(
    diameter=1.2, spacing=3, concrete_strength=24e3, reinforcement=Reinforcement(bars="24-D25", cover=0.15)
)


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


def test_shear_uses_the_stretched_bars_and_the_stirrups_own_grade():
    bars = Reinforcement(
        bottom=FaceBars(area=1435e-6, cover=0.0955),
        top="D29@125",
        cover=0.08,
        stirrups="2-φ13@200",
        stirrup_grade="SR235",
    )
    slab = replace(SLAB, reinforcement=bars)
    sagging, hogging = (jsce_shear.shear(slab, Forces(0, 0, moment), Limits()) for moment in (1, -1))
    assert (sagging.concrete, sagging.steel) == pytest.approx((160.1, 265.5 * 235 * 504.5 / 1.15 / 200 / 1300), abs=0.1)
    assert (hogging.details["d"], hogging.details["beta_p"]) == pytest.approx((0.52, (5139.2 / 5200) ** (1 / 3)))
    assert shear_capacity(slab) == shear_capacity(slab.flipped()) == sagging


@pytest.mark.parametrize(("strength", "stress"), [(24, 1.25 * math.sqrt(24 / 1.3)), (60, 7.8)])
def test_web_crushing_by_hand(strength, stress):
    rating = jsce_shear.web_crushing(replace(SLAB, concrete_strength=strength * 1e3), Forces(0, -90), Limits())
    assert rating[:2] == pytest.approx((90, stress * 504.5 / 1.3))


def test_deep_beam_by_hand_and_only_when_asked_for():
    slab = replace(SLAB, reinforcement=replace(BARS, stirrup_area=420e-6, stirrup_spacing=0.2))
    root, deep = math.sqrt(24 / 1.3), Limits(deep_beam=True)
    stirrups = 4.2 * 0.21 ** (1 / 3) * 0.25 / root
    without = (1000 / 504.5) ** 0.25 * (1 + math.sqrt(1435 / 5045)) / 2 * 2.5 * 0.19 * root * 504.5 / 1.3
    assert shear_capacity(SLAB, limits=deep, shear_span=0.5045).total == pytest.approx(without)
    with_stirrups = without * (1 + stirrups / (1000 / 504.5) ** 0.25)
    assert shear_capacity(slab, limits=deep, shear_span=0.5045).total == pytest.approx(with_stirrups)
    assert (
        shear_capacity(SLAB, limits=deep, shear_span=1.01)
        == shear_capacity(SLAB, shear_span=0.5)
        == shear_capacity(SLAB)
    )


def test_phc_pile_of_500_type_a_cracks_at_175_kn_even_if_typed_as_a_pipe():
    pile = PHCSection(diameter=0.5, phc_type="A", spacing=2)
    typed = PipeSection(diameter=0.5, thickness=0.08, youngs_modulus=4e7, spacing=2)
    assert 2 * shear_capacity(pile).total == 2 * shear_capacity(typed).total == pytest.approx(175, rel=0.01)
    assert axial_strengths(typed) == pytest.approx(axial_strengths(pile), rel=0.02)
    # A compression of 4 N/mm² is type B's extra prestress.
    pressed = shear_capacity(pile, axial=-4000 * pile.area)
    assert pressed.total == pytest.approx(shear_capacity(replace(pile, phc_type="B")).total)


def test_round_pile_in_shear_is_the_square_of_equal_area():
    details = shear_capacity(CAST).details
    angles = np.radians(np.linspace(-45, 45, 1001))
    assert details["bw"] ** 2 == pytest.approx(math.pi * 0.36)
    assert details["d"] == pytest.approx(details["bw"] / 2 + 0.45 * np.cos(angles).mean(), rel=1e-3)
    assert details["beta_p"] ** 3 == pytest.approx(100 * 6 * 506.7e-6 / details["bw"] / details["d"])


@pytest.mark.parametrize(("compression", "stresses"), [(546.25, (4.25, 76.30)), (352.01, (4.34, 93.24))])
@pytest.mark.parametrize("sign", [1, -1])
def test_published_working_stresses_of_a_round_pile(compression, stresses, sign):
    found = CAST.stresses(-compression / 3, sign * 463.17 / 3, 15)
    assert (found.compression / 1e3, found.steel / 1e3) == pytest.approx(stresses, rel=0.01)


def test_working_stresses_of_a_rectangle_by_hand():
    single = replace(SLAB, reinforcement=Reinforcement(cover=0.1, top=FaceBars(area=2e-3), bottom=FaceBars(area=1e-9)))
    ratio = 15 * 2e-3 / 0.5
    axis = math.sqrt(2 * ratio + ratio**2) - ratio
    force = 100 / (0.5 * (1 - axis / 3))
    assert single.stresses(0, -100, 15)[:2] == pytest.approx((2 * force / (0.5 * axis), force / 2e-3), rel=1e-4)
    assert SLAB.stresses(-900, 0, 15)[:2] == pytest.approx((900 / (0.6 + 30 * 1435e-6), 0), rel=1e-4)
    assert SLAB.stresses(100, 0, 15)[:2] == pytest.approx((0, 100 / 2870e-6), rel=1e-4)


def allowed(section, earthquake=False, under_water=False, forces=(0, 500, 50), **settings):
    formula = {"reinforced": allowable_stress.reinforced, "steel": allowable_stress.steel_pipe}
    ratings = formula.get(section.construction, allowable_stress.prestressed)(
        section, Forces(*forces), Service(Limits(**settings), earthquake, under_water)
    )
    return [rating.limit for rating in ratings.values()]


def with_bars(depth=1.1, ratio=0.003, strength=24e3, **bars):
    """By default d = 1 m with 0.3 % of bars, so that no factor changes τa1."""
    bars = Reinforcement(area=ratio * (depth - 0.1), cover=0.1, **bars)
    return ConcreteSection(depth=depth, concrete_strength=strength, reinforcement=bars)


def test_allowable_stresses_follow_the_materials_and_the_state():
    assert allowed(with_bars()) == pytest.approx([8000, 180e3, 230, 6500])
    assert allowed(with_bars(), under_water=True) == pytest.approx([8000, 160e3, 230, 6500])
    assert allowed(with_bars(), earthquake=True, under_water=True) == pytest.approx([12000, 300e3, 345, 9750])
    assert allowed(with_bars(strength=20.6e3))[0] == pytest.approx(20.6e3 / 3)
    assert allowed(with_bars(strength=15e3)) == pytest.approx([5000, 180e3, 220 * 15 / 21, 5500 * 15 / 21])
    assert [allowed(with_bars(strength=fc * 1e3))[3] for fc in (21, 27, 30, 150)] == [5500, 7500, 8500, 8500]
    for area, limit in ((253e-6, 230 + 253 * 180 / 1.15 / 200), (3000e-6, 1700)):
        assert allowed(with_bars(stirrup_area=area, stirrup_spacing=0.2))[2] == pytest.approx(limit)
    strong = with_bars(grade="SD490", stirrup_area=253e-6, stirrup_spacing=0.2)
    assert allowed(strong, True)[2] == pytest.approx(1.5 * (230 + 253 * 200 / 1.15 / 200))


def test_allowable_shear_has_its_factors_for_depth_steel_and_compression():
    def factor(section, forces=(0, 500, 50), **settings):
        return allowed(section, forces=forces, **settings)[2] / 230

    by_depth = {0.2: 1.4, 0.3: 1.4, 0.65: 1.2, 3: 0.7, 5: 0.6, 10: 0.5}
    assert {d: factor(with_bars(d + 0.1)) for d in by_depth} == pytest.approx(by_depth)
    by_steel = {0.1: 0.7, 0.2: 0.9, 0.4: 1.1, 0.5: 1.2, 1: 1.5, 2: 1.5}
    assert {pt: factor(with_bars(ratio=pt / 100)) for pt in by_steel} == pytest.approx(by_steel)
    # M0 = N h/6 = 110 kN m.
    by_forces = {(-600, 9, 440): 1.25, (-600, 9, -440): 1.25, (-600, 9, 0): 2, (600, 9, 440): 1, (0, 9, 0): 1}
    assert {forces: factor(with_bars(), forces) for forces in by_forces} == pytest.approx(by_forces)
    # Neither another code's higher τa1 nor a case that declines them is raised, but both are lowered.
    other = {"concretes": [ConcreteStresses(strength=24e3, bending=9e3, shear=460)]}
    for settings, basic in ((other, 2), ({"raise_allowable_shear": False}, 1)):
        found = [factor(with_bars(ratio=ratio), **settings) for ratio in (0.01, 0.001)]
        assert found == pytest.approx([basic, 0.7 * basic])


@pytest.mark.parametrize(
    ("bars", "stresses", "trust"),
    [
        ({"grade": "SR235"}, (140, 140, 140), "recalled"),
        ({"grade": "SR24"}, (140, 140, 140), "recalled"),
        ({"grade": "SR295"}, (140, 140, 140), "ours"),
        ({"grade": "SD295"}, (180, 160, 180), "recalled"),
        ({"grade": "SD35"}, (180, 160, 200), "one-source"),
        ({"grade": "SD390"}, (180, 160, 230), "one-source"),
        ({"grade": "SD490"}, (180, 160, 290), "one-source"),
        ({"yield_strength": 370e3}, (180, 160, 200), "ours"),
        ({"yield_strength": 188e3}, (112, 112, 112), "ours"),
    ],
)
def test_every_grade_has_allowable_stresses_and_says_how_far_they_are_confirmed(bars, stresses, trust):
    section = with_bars(**bars)
    found = allowed(section)[1], allowed(section, under_water=True)[1], allowed(section, True)[1] / 1.5
    assert found == pytest.approx([1e3 * stress for stress in stresses])
    rating = allowable_stress.reinforced(section, Forces(0, 0, 50), Service(Limits(), False, False))["steel-stress"]
    assert rating.rules[-1].trust == trust


def test_piles_have_allowable_stresses():
    assert allowed(PIPE) == [140e3, 80e3]
    assert allowed(replace(PIPE, yield_strength=315e3), True) == [1.5 * 185e3, 1.5 * 105e3]
    assert allowed(PHCSection(diameter=0.6, phc_type="B")) == [27e3, 8e3, 850, 23e3]
    for kind, prestress, tension in (("A", 4e3, 3e3), ("B", 8e3, 5e3), ("A", 3e3, 0)):
        pile = PHCSection(diameter=0.6, phc_type=kind, prestress=prestress)
        assert allowed(pile, True) == [40.5e3, prestress + tension, 1275, 34.5e3]


def test_given_allowable_stresses_replace_the_built_in_ones():
    old = with_bars(strength=12e3, grade="SD295")
    assert allowed(old) == [None, 180e3, None]
    concretes = [ConcreteStresses(strength=12e3, bending=4e3, shear=200)]
    steels = [
        SteelStresses(yield_strength=295e3, dead_load=160e3),
        SteelStresses(yield_strength=235e3, dead_load=120e3),
    ]
    assert allowed(old, True, concretes=concretes, steels=steels) == pytest.approx([6e3, 240e3, 300])
    assert allowed(PIPE, steels=steels) == [120e3, 80e3]
    spun = [ConcreteStresses(strength=80e3, bending=24e3, shear=800, tension=2e3, axial=20e3)]
    assert allowed(PHCSection(diameter=0.6, phc_type="B"), True, concretes=spun) == [36e3, 10e3, 1200, 30e3]


def test_elastic_stresses_of_pipes_and_phc_piles():
    assert PIPE.stresses(-200, PIPE.yield_moment_at(-200), 15).steel == pytest.approx(235e3)
    # The published cracking moment leaves 0.23 σck^(2/3) at the stretched face.
    assert PHCSection(diameter=0.6, phc_type="B").stresses(-445.6, -257.3, 15).tension == pytest.approx(4270, rel=0.01)


def test_published_allowable_bearing_and_pull_out():
    ground = pile_bearing.Resistance(5520, 1750, 97.3, 93.1)
    found = [
        allow(level, Limits())[0] for allow in (ground.allowed_bearing, ground.allowed_pull_out) for level in (None, 1)
    ]
    assert found == pytest.approx([1805, 2709, 389, 681], abs=0.5)
    assert 3 * np.array(axial_strengths(CAST)) == pytest.approx([27_267, 4195], abs=1)


def test_published_side_bearing_and_punching_by_hand():
    pile, head, slab = (
        PHCSection(diameter=0.6, phc_type="B", spacing=2),
        PileHead(embedment=0.6),
        replace(SLAB, depth=1.5),
    )
    forces = Forces(-500, 100.3 / 2, -45)
    assert pile_head.side_bearing(pile, head, slab, forces, Limits(), 1)[:2] == pytest.approx((2780, 10_800), rel=1e-3)
    assert pile_head.punching(pile, head, slab, forces, Limits())[:2] == pytest.approx(
        (1000 / (math.pi * 1.5 * 0.9), 900)
    )
