"""Stirrups that are far apart, least steel, and that less steel never does better on the same forces."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fem
from response_seismic_coeff import Limits, shear_capacity
from response_seismic_coeff.codes import allowable_stress
from response_seismic_coeff.codes.capacity import Forces
from response_seismic_coeff.codes.least_steel import least_steel
from response_seismic_coeff.inputs.claims.sections import wide_stirrups


def slab(depth=0.5, **bars):
    bars = {"cover": 0.1, **({} if "area" in bars else {"bars": "D22@150"}), **bars}
    return fem.ConcreteSection(
        name="slab", depth=depth, concrete_strength=24e3, reinforcement=fem.Reinforcement(**bars)
    )


def stresses(section, forces):
    return allowable_stress.reinforced(section, forces, allowable_stress.Service(Limits(), False, False))


@pytest.mark.parametrize(
    ("depth", "along", "across", "share"),
    [
        (400, 200, 250, 1),
        (400, 300, 250, 0.5),
        (400, 400, 250, 0),
        (400, 700, 250, 0),
        (1100, 300, 250, 1),
        (1100, 500, 250, 0.75),
        (400, 200, 600, 1),
        (400, 200, 900, 0.5),
        (400, 200, 1200, 0),
        (400, 300, 900, 0.25),
    ],
)
def test_stirrups_count_by_their_spacing_in_capacity_and_in_allowable_shear(depth, along, across, share):
    section = slab(depth / 1e3 + 0.1, stirrups=f"D13@{along}x{across}")
    per_mm = share * 126.7 * 1000 / across / along
    assert shear_capacity(section).steel == pytest.approx(per_mm * 345 * depth / 1.15 / 1.3 / 1e3)
    bare, tied = (stresses(one, Forces(0, 10, 10))["shear-stress"] for one in (slab(section.depth), section))
    assert tied.limit - bare.limit == pytest.approx(per_mm * 180 / 1.15)
    assert ("wide-stirrups" in [rule.key for rule in tied.rules]) == (share < 1)
    frame = fem.grid_frame([4], [fem.Storey(3, section, section)], base_depth=3, base_slab=section)
    expected = {1: set(), 0: {"stirrups-useless"}}.get(share, {"stirrups-wide"})
    assert {notice.code for notice in wide_stirrups(frame)} == expected


def test_a_deep_beam_gains_nothing_from_stirrups_that_cross_no_crack():
    def capacity(**bars):
        return shear_capacity(slab(**bars), limits=Limits(deep_beam=True), shear_span=0.4).details["Vdd"]

    assert capacity(stirrups="D25@400x200") == capacity() < capacity(stirrups="D13@200x200")


def test_a_wide_flat_beam_needs_legs_between_its_sides():
    def share(legs):
        beam = replace(slab(0.4, stirrups=f"{legs}-D13@100"), width=1.1, spacing=4.0)
        return shear_capacity(beam).details["eta_s"]

    assert (share(2), share(3)) == (0, 1)


def ratio(section, moment, axial=0.0):
    return least_steel(section, Forces(axial, moment=moment), axial).demand


CRACKING_STRESS = 230 * 24 ** (2 / 3)


def test_a_member_weaker_than_its_cracking_moment_passes_only_far_below_it():
    section, cracking = slab(1.0, area=800e-6), CRACKING_STRESS / 6
    assert ratio(section, 150) == pytest.approx(1.7 * 150 / cracking)
    assert ratio(section, 0.99 * cracking / 1.7) < 1 < ratio(section, -1.01 * cracking / 1.7)
    # Both faces' bars yield, on levers of 0.9 and 0.1 m less half the small compressed block.
    assert ratio(section, 300) == pytest.approx(cracking / (800e-6 * 345e3 * 0.97), rel=0.03)
    assert ratio(slab(1.0, area=1200e-6), 300) < 1
    assert least_steel(section, Forces(-600), -600).details["Mc"] == pytest.approx(cracking + 100)


def test_a_member_that_yields_is_not_excused_by_the_small_moment_that_it_then_carries():
    section = slab(2.0, area=600e-6)
    yielding = 600e-6 * 345e3 * 1.9
    assert 1.7 * yielding < CRACKING_STRESS * 4 / 6
    assert ratio(section, 0.8 * yielding) < 1 < ratio(section, yielding)


@pytest.mark.parametrize(
    ("bars", "expected"),
    [
        ({"bars": "D10@200"}, 500 / (5 * 71.33)),
        ({"top": "D22@150", "bottom": "D10@200"}, 500 / (5 * 71.33)),
        ({"bars": "D22@450"}, 1.5),
        ({"bars": "D16@300"}, 0),
        ({"bars": "D13@250"}, 0),
    ],
)
def test_each_face_needs_its_least_bars_whatever_the_forces(bars, expected):
    assert ratio(slab(**bars), 0.0) == pytest.approx(expected)


def test_a_ring_of_bars_is_spread_over_the_perimeter():
    pile = fem.RoundSection(diameter=1.5, spacing=4, reinforcement=fem.Reinforcement(bars="8-D16", cover=0.15))
    assert ratio(pile, 0.0) == pytest.approx(500 * math.pi * 1.5 / (8 * 198.6))


DEPTHS, SHRINK = st.floats(0.3, 1.6), st.floats(0.3, 0.98)
FORCES = st.builds(Forces, st.floats(-800, 50), st.floats(1, 600), st.floats(1, 500))


@given(DEPTHS, st.integers(75, 700), st.integers(150, 900), st.integers(0, 400), st.integers(0, 600), FORCES)
def test_wider_stirrups_never_do_better(depth, along, across, more_along, more_across, forces):
    def limits(section):
        capacities = (
            shear_capacity(section, axial=forces.axial, limits=Limits(deep_beam=deep), shear_span=depth).total
            for deep in (False, True)
        )
        return *capacities, stresses(section, forces)["shear-stress"].limit

    close = limits(slab(depth, stirrups=f"D16@{along}x{across}"))
    wide = limits(slab(depth, stirrups=f"D16@{along + more_along}x{across + more_across}"))
    assert all(none <= less <= more for none, less, more in zip(limits(slab(depth)), wide, close, strict=True))


@given(DEPTHS, st.floats(600e-6, 6000e-6), SHRINK, FORCES)
def test_less_steel_never_does_better(depth, area, shrink, forces):
    def ratios(section):
        # Not under compression, where βn goes with M0/Mud and so grows as the bars get fewer.
        shear = forces.shear / max(shear_capacity(section, axial=max(forces.axial, 0)).total, 1e-9)
        working = (rating.demand / rating.limit for rating in stresses(section, forces).values())
        bending = forces.moment / section.ultimate_moment_at(forces.axial)
        return shear, bending, ratio(section, forces.moment, forces.axial), *working

    more, less = ratios(slab(depth, area=area)), ratios(slab(depth, area=area * shrink))
    assert all(worse >= better * (1 - 1e-6) for worse, better in zip(less, more, strict=True))
