"""What must hold of every member's formulas, whatever their values: signs, spacing, and which way a factor works."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fem
from response_seismic_coeff import Limits
from response_seismic_coeff.codes import design_spectrum, pile_bearing, pile_head, raft
from response_seismic_coeff.codes.allowable_stress import Service
from response_seismic_coeff.codes.allowable_values import pipe_values
from response_seismic_coeff.codes.capacity import Forces
from response_seismic_coeff.codes.concrete_modulus import concrete_modulus
from response_seismic_coeff.codes.factors import ConcreteStresses
from response_seismic_coeff.codes.least_steel import least_steel
from response_seismic_coeff.codes.member_codes import MEMBER_CODES

BARS = fem.Reinforcement(bars="5-D25", cover=0.07, stirrups="4-D16@100")
HEAD = fem.PileHead(embedment=0.1, anchors=fem.Reinforcement(bars="8-D25", cover=0.05))
SECTIONS = {
    "column": fem.ConcreteSection(depth=0.7, width=0.6, spacing=2.0, concrete_strength=24e3, reinforcement=BARS),
    "phc": fem.PHCSection(diameter=0.6, phc_type="B", spacing=2.0),
    "pipe": fem.PipeSection(diameter=0.6, thickness=0.012, spacing=2.0, head=HEAD),
}
COLUMN = SECTIONS["column"]
AT_LEVEL_1 = Service(Limits(), earthquake=True, under_water=False)


def ratings(section, forces, limits=Limits(deep_beam=True)):  # noqa: B008
    """Each kind's ratio, and the details that a report prints for one member."""
    code = MEMBER_CODES[section.construction]
    found = code.stresses(section, forces, replace(AT_LEVEL_1, factors=limits))
    if code.web_crushing:
        found |= {"web": code.web_crushing(section, forces, limits), "least": least_steel(section, forces, 0.0)}
    values = {kind: one.demand / one.limit for kind, one in found.items()}
    values |= {(kind, key): value for kind, one in found.items() for key, value in one.details.items()}
    for span in (0.6, math.inf):
        capacity = code.shear(section, forces, limits, span)
        values[span] = abs(forces.shear) / capacity.total
        values |= {(span, key): value for key, value in capacity.details.items()}
    return values


@pytest.mark.parametrize("section", SECTIONS.values(), ids=SECTIONS)
@given(st.floats(-400, 50), st.floats(1, 200), st.floats(1, 80))
def test_a_member_is_rated_alike_in_either_sign_and_at_any_spacing(section, axial, shear, moment):
    expected = pytest.approx(ratings(section, Forces(axial, shear, moment)), rel=1e-4, abs=1e-6)
    assert ratings(section, Forces(axial, -shear, -moment)) == expected
    assert ratings(replace(section, spacing=4.0), Forces(axial / 2, shear / 2, moment / 2)) == expected


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        *(("column", f"{part}_factor") for part in ("concrete", "steel", "concrete_shear", "steel_shear")),
        ("pipe", "steel_factor"),
        ("pipe", "steel_shear_factor"),
    ],
)
def test_a_larger_safety_factor_leaves_less_shear_capacity(name, factor):
    usual, safer = (ratings(SECTIONS[name], Forces(0, 100), Limits(**{factor: value})) for value in (1.3, 2.0))
    assert safer[math.inf] > 1.01 * usual[math.inf]


def test_axial_and_shear_stresses_by_hand():
    def stress(name, kind):
        section = SECTIONS[name]
        return MEMBER_CODES[section.construction].stresses(section, Forces(-500, 50), AT_LEVEL_1)[kind].demand

    assert stress("column", "axial-stress") == pytest.approx(1000 / (0.42 + 15 * 10 * 506.7e-6), rel=1e-3)
    assert stress("pipe", "shear-stress") == pytest.approx(2 * 100 / (math.pi * 0.588 * 0.012), rel=1e-3)
    ring = math.pi * 0.51 * 0.09
    assert stress("phc", "shear-stress") == pytest.approx(100 / ring, rel=0.01)
    assert stress("phc", "axial-stress") == pytest.approx(8000 + 1000 / ring, rel=0.02)


def test_stirrups_add_to_the_allowable_shear_up_to_its_cap_and_only_where_that_is_known():
    def limit(section, shear=10.0, **limits):
        service = replace(AT_LEVEL_1, factors=Limits(**limits))
        return MEMBER_CODES["reinforced"].stresses(section, Forces(0, shear, 1), service)["shear-stress"].limit

    light, bare = (replace(COLUMN, reinforcement=replace(BARS, stirrups=text)) for text in ("2-D13@300", None))
    assert limit(light) - limit(bare) == pytest.approx(2 * 126.7e-6 / 0.3 * 300e3 / (1.15 * 0.6), rel=1e-3)
    assert limit(COLUMN) == pytest.approx(1.5 * 1700)
    uncapped = {"concretes": (ConcreteStresses(strength=24e3, bending=8000, shear=230),)}
    assert (limit(light, **uncapped), limit(light, 500.0, **uncapped)) == (pytest.approx(limit(bare)), None)


def test_a_weak_steel_gets_its_share_of_the_weakest_grades_stresses():
    stresses = pipe_values(0.8 * 235e3).stresses
    assert (stresses.dead_load, stresses.shear) == pytest.approx((0.8 * 140e3, 0.8 * 80e3))


def test_the_widest_pitch_and_the_lower_yield_moment_count_for_least_steel():
    def ratio(forces=Forces(0.0), dead_axial=0.0, **bars):  # noqa: B008
        section = fem.ConcreteSection(depth=1.5, reinforcement=fem.Reinforcement(cover=0.07, **bars))
        return least_steel(section, forces, dead_axial).demand

    assert ratio(top="D25@150", bottom="D25@450") == pytest.approx(1.5)
    assert ratio(Forces(-300, 0, 200), 50.0, bars="D13@250") > 1.5 * ratio(Forces(-300, 0, 200), -300.0, bars="D13@250")


@pytest.mark.parametrize(("spacing", "diameter"), [(2.0, 0.8), (0.7, 0.7)])
def test_anchor_bars_stay_where_they_are_in_a_wider_circle_that_fits_the_row(spacing, diameter):
    anchors = pile_head.anchor_section(replace(SECTIONS["pipe"], spacing=spacing))
    assert (anchors.diameter, anchors.diameter - 2 * anchors.reinforcement.cover) == pytest.approx((diameter, 0.5))


def test_side_bearing_has_no_sign_and_no_increase_under_dead_load():
    found = pile_head.side_bearing(SECTIONS["pipe"], HEAD, COLUMN, Forces(0, -30), Limits(), None)
    assert found[:2] == pytest.approx((60 / 0.06, 0.3 * 24e3))


def test_the_caps_of_a_piles_tip_and_friction():
    assert pile_bearing.tip_resistances("sand", 100, 0.0, cast=False) == (6500, 12_000)
    assert pile_bearing.tip_resistances("clay", 2, 50.0, cast=True) == (300, 450)
    assert pile_bearing.frictions("sand", 100, None, cast=False) == (100, 300)
    assert pile_bearing.frictions("clay", 50, None, cast=True) == (150, 200)
    assert [pile_bearing.is_bearing_stratum(soil, 25) for soil in ("clay", "sand")] == [True, False]
    assert [pile_bearing.least_spacing(diameter) for diameter in (0.4, 1.5)] == [0.8, 2.5]


def test_rankines_pressures_of_a_soil_with_cohesion_and_friction():
    passive, active = 3 * 100 + 20 * 3**0.5, 100 / 3 - 20 / 3**0.5
    assert raft.side_pressure(10.0, 30.0, 100.0) == pytest.approx(passive - active)


def test_weak_concrete_is_softer_by_the_cube_root():
    assert concrete_modulus(21e3 / 8) == pytest.approx(23.5e6 / 2)


def test_a_motion_is_as_strong_as_its_weakest_octave_among_the_periods_that_matter():
    cases = ((0.1, False), (0.1, True), (0.8, True), (4.0, True))
    assert [design_spectrum.periods_that_matter(*case)[1] for case in cases] == [0.5, 1.0, 1.6, 5.0]
    periods = design_spectrum.PERIODS
    trough = 1 - 0.75 * ((periods > 0.39) & (periods < 0.81))
    assert [design_spectrum.weakest_octave(trough, longest) for longest in (0.35, 1.0)] == pytest.approx([1, 0.25])


def test_a_narrow_web_crushes_sooner_and_has_the_higher_ratio_of_stirrups():
    web = MEMBER_CODES["reinforced"].web_crushing(COLUMN, Forces(0, 1), Limits())
    assert web.limit == pytest.approx(1250 * math.sqrt(24 / 1.3) * 0.6 * 0.63 / 1.3 / 2)
    effect = 4.2 * (100 * 4 * 198.6e-6 / 0.06) ** (1 / 3) * (1 / 0.63 - 0.75) / math.sqrt(24 / 1.3)
    deep = MEMBER_CODES["reinforced"].shear(COLUMN, Forces(0), Limits(deep_beam=True), 1.0)
    assert deep.details["beta_w"] == pytest.approx(effect, rel=1e-3)


def test_heavy_bars_raise_a_deep_beam_by_half_at_most():
    bars = (fem.Reinforcement(area=area, cover=0.1) for area in (0.02, 0.03))
    heavy, heavier = (fem.ConcreteSection(depth=0.6, reinforcement=one) for one in bars)
    found = [MEMBER_CODES["reinforced"].shear(one, Forces(0), Limits(deep_beam=True), 0.5) for one in (heavy, heavier)]
    assert found[0].total == pytest.approx(found[1].total)
