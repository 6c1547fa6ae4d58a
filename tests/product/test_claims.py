"""Limits, sections and motions that would flatter a result keep a case from passing."""

import json
import tomllib
from dataclasses import replace

import numpy as np
import pytest

import fem
import response_seismic_coeff as rsc
import sdof
from fem.notices import barring
from response_seismic_coeff.checks.case_warnings import check_warnings
from response_seismic_coeff.checks.motions import motion_strengths
from response_seismic_coeff.inputs.case_file import build_case
from response_seismic_coeff.inputs.claims.sections import long_rigid_ends
from response_seismic_coeff.report.motion_strength import reason_lines
from response_seismic_coeff.report.words import Words
from response_seismic_coeff.study.parameters import with_parameters

DUCT = """
format_version = 2
motion = { type = "II", ground = "I", duration = 15.0 }
[site]
water_table = 20.0
base = { vs = 500.0, density = 2.0 }
layers = [{ name = "clay", soil = "clay", thickness = 6.0, n_value = 20 }]
[sections.wall]
depth = 0.4
concrete_strength = 27000
reinforcement = { cover = 0.07, bars = "D22@150", stirrups = "D13@150x300" }
[sections.slab]
depth = 0.6
reinforcement = { cover = 0.07, bars = "D22@150", stirrups = "D13@150x300" }
[frame]
bays = [2.5]
base_depth = 4.0
base_slab = "slab"
storeys = [{ height = 3.0, walls = "wall", slab = "slab" }]
"""
TYPE_II = {"type": "II", "ground": "I", "duration": 15.0}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, times = tmp_path_factory.mktemp("claims"), np.arange(600) * 0.01
    sdof.synthesize("II", ground="I", duration=15.0).write_csv(folder / "strong.csv")
    sdof.Motion(8 * np.sin(2 * np.pi * 8 * times) * np.sin(np.pi * times / 6), 0.01).write_csv(folder / "buzz.csv")
    (folder / "duct.toml").write_text(DUCT)
    return folder


@pytest.fixture(scope="module")
def load(folder):
    def loaded(changes=None, flags=None, **tables):
        document = {**tomllib.loads(DUCT), "motion": {"file": "strong.csv"}, **tables}
        return build_case(with_parameters(document, changes or {}), folder / "duct.toml", flags or {})

    return loaded


def bars(case):
    return barring((*case.warnings, *check_warnings(case)))


def steel(**values):
    return [{"yield_strength": 295e3, "dead_load": 180e3, **values}]


def concrete(**values):
    return [{"strength": 24e3, "bending": 8e3, "shear": 230, **values}]


@pytest.mark.parametrize(
    ("key", "sound", "generous"),
    [
        ("limits.ductility", 6, 15),
        ("limits.pile_ductility", 4, 15),
        ("limits.drift_ratio", 0.02, 0.05),
        ("limits.residual_drift_ratio", 0.01, 0.03),
        ("limits.compression_effect", 1, 4),
        ("limits.tension_effect", 2, 0),
        ("limits.web_crushing_coefficient", 1.25, 1.8),
        ("limits.max_web_stress", 9800, 14000),
        ("limits.deep_beam_coefficient", 0.19, 0.3),
        ("limits.phc_tensile_strength", 2500, 6000),
        ("limits.modular_ratio", 9, 25),
        ("limits.modular_ratio", 9, 4),
        ("limits.earthquake_increase", 1.33, 1.9),
        ("limits.bearing_safety", 3, 1.5),
        ("limits.level_1_bearing_safety", 1.5, 1),
        ("limits.pull_out_safety", 3, 2),
        ("limits.level_1_pull_out_safety", 3, 1),
        ("limits.head_bearing_ratio", 0.33, 0.9),
        ("limits.level_2_head_bearing_ratio", 0.85, 1),
        ("limits.steel_shear_factor", 1.1, 1),
        ("limits", {"concrete_factor": 1}, {"concrete_factor": 1, "concrete_shear_factor": 1.1}),
        ("limits.concretes", concrete(bending=9e3), concrete(bending=11e3)),
        ("limits.concretes", concrete(shear=450), concrete(shear=1200)),
        ("limits.concretes", concrete(max_shear=2000), concrete(max_shear=3500)),
        ("limits.concretes", concrete(punching=900), concrete(punching=1900)),
        ("limits.concretes", concrete(axial=6.5e3), concrete(axial=11e3)),
        ("limits.concretes", concrete(tension=5e3), concrete(tension=6e3)),
        ("limits.steels", steel(earthquake=195e3), steel(earthquake=205e3)),
        ("limits.steels", steel(shear=100e3), steel(shear=150e3)),
        ("limits.steels", steel(yield_strength=490e3), steel(yield_strength=490e3, dead_load=300e3)),
        ("code.level_1_khg", [0.15, 0.15, 0.2], [0.12, 0.1, 0.18]),
        ("code.high_fines", [16, 14], [16, 8]),
        ("code.reductions", [[0, 0.17, 0.33], [0.33, 0.67, 0.67], [0.67, 1, 1]], [[0.5, 0, 0], [0, 0, 0], [0, 0, 0]]),
        ("code.flotation_safety", 1.1, 1),
        ("code.pore_pressure_exponent", 5, 15),
        ("code.wall_friction", 0.4, 0.8),
        ("code.stability_ratio", 0.1, 0.25),
        ("site.layers[1].damping", 0.05, 0.15),
        ("site.rayleigh_frequencies", [3, 30], [40, 50]),
        ("sections.wall.damping", 0.05, 0.1),
        ("sections.wall.hardening", 0.05, 0.3),
        ("sections.wall.hinge_length", 0.4, 1.0),
        ("sections.wall.youngs_modulus", 2e7, 8e6),
        ("sections.wall.stiffness_factor", 0.3, 0.05),
        ("sections.wall.density", 2.4, 5),
        ("sections.wall.cracking_stress", 2900, 8000),
        ("sections.wall.ultimate_strain", 0.006, 0.02),
        ("sections.wall.concrete_strength", 60e3, 120e3),
        ("sections.wall.reinforcement.yield_strength", 490e3, 1200e3),
        ("sections.wall.reinforcement.cover", 0.04, 0.01),
        ("sections.wall.rigid_ends", [0.3, 0.3], [0.3, 0.4]),
    ],
)
def test_a_value_that_no_design_may_use_bars_a_pass_and_is_named(load, key, sound, generous):
    assert bars(load({key: sound})) == ()
    (notice, *_) = bars(load({key: generous}))
    assert key.split(".")[-1] in notice


def test_only_confined_concrete_may_crush_later(load):
    changes = {"sections.wall.ultimate_strain": 0.006, "sections.wall.reinforcement.stirrups": "D13@400x300"}
    assert "ultimate_strain" in bars(load(changes))[0]


def test_a_typed_ground_type_must_be_near_that_of_the_strata(load):
    # TG is 4 × 6/130 = 0.18 s: ground I, and close to II.
    sand = {"name": "sand", "soil": "sand", "thickness": 6.0, "vs": 130.0, "n_value": 8, "fines": 10}
    changes = {"site.layers": [sand], "site.water_table": 1.0}
    found = [[one.code for one in bars(load(changes, code={"ground": ground}))] for ground in ("I", "II", "III")]
    assert found == [[], [], ["ground-type-unfit"]]


def test_rigid_ends_may_stand_for_longitudinal_beams_at_columns_only():
    slab = fem.ConcreteSection(depth=0.8, yield_moment=900)

    def too_long(ends, slab=slab, **shape):
        middle = fem.ConcreteSection(depth=0.4, yield_moment=900, rigid_ends=ends, **shape)
        frame = fem.grid_frame([7, 7], [fem.Storey(6.4, [slab, middle, slab], slab)], base_depth=10, base_slab=slab)
        return [notice.values["reach"] for notice in long_rigid_ends(frame)]

    columns = {"width": 1.0, "spacing": 3.5}
    assert too_long((1.3, 1.2), **columns) == []
    assert too_long((1.3, 2.2), **columns) == [pytest.approx(0.4 + 1.5)]
    assert too_long((1.3, 1.2)) == too_long((1.3, 1.2), width=0.9) == [pytest.approx(0.4)]
    assert too_long((1.0, 1.0), replace(slab, haunch=fem.Haunch(1.8, 0.6))) == []
    assert too_long((0.7, 0.7), haunch=fem.Haunch(0.3, 0.1)) == [pytest.approx(0.4)]


def test_a_rigid_end_past_the_joints_face_asks_for_confirmation(load):
    columns = {"sections.wall.width": 0.6, "sections.wall.spacing": 2.0}
    found = [check_warnings(load({**columns, "sections.wall.rigid_ends": [0.3, top]})) for top in (0.3, 0.5, 1.5)]
    assert [[notice.code for notice in notices] for notices in found] == [[], ["rigid-ends-undrawn"], []]


def test_a_pile_section_is_held_to_its_material(load):
    def barred(**pile):
        piles = {"section": "pile", "length": 1.5}
        return bool(bars(load({"sections.pile": {"diameter": 0.6, "spacing": 2.0, **pile}, "frame.piles": piles})))

    pipe, phc = {"thickness": 0.012}, {"phc_type": "C"}
    assert not barred(**pipe) and not barred(**phc)
    for changes in ({"yield_strength": 900e3}, {"ultimate_strain": 0.02}, {"youngs_modulus": 1.2e8}):
        assert barred(**pipe, **changes)
    assert barred(**phc, ultimate_strain=0.005) and barred(**phc, prestress=15e3, tendon_area=3000e-6)


def test_format_3_takes_the_modulus_from_the_strength(load):
    def modulus(version, **changes):
        case = load({f"sections.wall.{key}": value for key, value in changes.items()}, format_version=version)
        return next(one.section.youngs_modulus for one in case.frame.members if one.upright)

    table = {21: 23.5, 24: 25, 27: 26.5, 30: 28, 35: 29.5, 40: 31, 50: 33, 60: 35, 70: 35, 18: 22.3}
    assert {fc: modulus(3, concrete_strength=fc * 1e3) / 1e6 for fc in table} == pytest.approx(table, rel=2e-3)
    assert (modulus(1), modulus(2), modulus(3, youngs_modulus=2.303e7)) == (2.303e7,) * 3


@pytest.mark.parametrize(
    ("motion", "code", "share"),
    [
        ({"file": "strong.csv", "scale": -0.6}, {}, 0.6),
        ({"file": "strong.csv", "scale": 0.4, "design_type": "II"}, {"zone": "C"}, 0.4 / 0.7),
        ({"type": "I", "edition": 1996, "ground": "I", "duration": 15.0}, {}, 700 / 1400),
        ({"type": "I", "edition": 2012, "ground": "I", "duration": 15.0, "zone_factor": 1.2}, {"zone": "A1"}, 1),
        ({"type": "L1", "ground": "I", "duration": 15.0, "zone_factor": 0.85}, {"zone": "B1"}, 1),
    ],
)
def test_a_motion_is_held_against_the_spectrum_of_its_level_and_zone(load, motion, code, share):
    case = load(motion=motion, code=code)
    assert motion_strengths(case)[0].share == pytest.approx(share, rel=0.05)
    assert bars(case) == ()


def test_a_surface_motion_is_held_against_the_spectrum_of_the_stratas_ground_type(load):
    soft = {"site.layers[1].vs": 100, "site.layers[1].thickness": 20.0}
    motion = {"type": "II", "ground": "III", "duration": 15.0}
    found = [
        motion_strengths(load(soft, motion={**motion, "location": location}, code={"ground": "I"}))[0].share
        for location in ("surface", "outcrop", "within")
    ]
    # At short periods the spectra of grounds III and I are 2381 and 4463 times T^(2/3).
    assert found == pytest.approx([1, 2381 / 4463, 2381 / 4463], rel=0.03)


WEAK = {"file": "strong.csv", "scale": 0.45, "design_type": "II"}


@pytest.mark.parametrize(
    ("tables", "barred", "warned"),
    [
        ({"motion": WEAK}, True, True),
        ({"motion": WEAK, "format_version": 1}, False, True),
        ({"motion": {**WEAK, "reason": "A site study"}}, False, True),
        ({"motion": {**WEAK, "reason": " "}}, True, True),
        ({"motion": WEAK, "limits": {"level": 1}}, False, False),
        ({"motion": [WEAK, {"file": "strong.csv"}]}, True, True),
        ({"motion": [WEAK, {"file": "strong.csv", "level": 1}]}, True, True),
        ({"motion": {"file": "buzz.csv"}}, True, True),
        ({"motion": {"file": "strong.csv", "scale": 0.7, "design_type": "II"}}, False, True),
        ({"motion": {**TYPE_II, "zone_factor": 0.85}}, True, True),
        ({"motion": {**TYPE_II, "zone_factor": 0.85, "scale": 1.2}}, False, False),
        ({"motion": {**TYPE_II, "zone_factor": 0.85}, "code": {"zone": "B2"}}, False, False),
    ],
)
def test_each_motion_is_strong_enough_or_has_its_reason(load, tables, barred, warned):
    case = load(**tables)
    assert (bool(bars(case)), bool(check_warnings(case))) == (barred, warned)


def test_a_record_of_unknown_type_may_be_of_either(load):
    def strength(**motion):
        (found,) = motion_strengths(load(motion={"file": "strong.csv", **motion}, code={"zone": "A1"}))
        return found

    assert strength().share == strength(design_type="II").share > strength(design_type="I").share


def test_a_soft_site_needs_the_long_periods_too(load):
    short = sdof.synthesize("II", ground="I", duration=15.0).filtered(low_cut=1.2)
    stiff, soft = (
        replace(load({"site.layers[1].vs": vs, "site.layers[1].thickness": depth}), motion=short)
        for vs, depth in ((250, 6.0), (100, 30.0))
    )
    assert (bool(bars(stiff)), bool(bars(soft))) == (False, True)


def test_a_reason_does_not_pass_to_another_motion_or_a_smaller_scale(load):
    motion = {**WEAK, "reason": "敷地の検討 {1}"}
    case = load(motion=motion)
    assert [line.endswith("敷地の検討 {1}") for line in reason_lines(case, Words("ja"))] == [True]
    assert bars(replace(case, motion=case.motion.scaled(0.1)))
    assert bars(load(motion=motion, flags={"scale": 0.1}))
    assert not bars(load(motion=motion, flags={"scale": -0.46}))


def test_the_verdict_follows_the_claims(load):
    case = load()
    outcome = rsc.check_case(case)
    assert outcome.passed, outcome.barred_by
    lax = rsc.Limits(ductility=40)
    assert rsc.check_case(replace(case, limits=lax)).verdict == "incomplete"
    assert rsc.check_members(outcome.runs[0].result, lax).barred_by[0].code == "too-generous"
    assert rsc.check_case(load(motion=WEAK)).verdict == "incomplete"
    sparse = load({"sections.slab.reinforcement.bars": "D25@400"})
    assert "least-steel" in {check.kind for check in rsc.check_case(sparse).failed}


@pytest.mark.parametrize(("times", "doubted"), [(1.0, False), (1.7, True)])
def test_a_typed_yield_moment_is_held_against_the_bars(load, times, doubted):
    moment = times * 387.1 / 150 * 345 * 0.3
    case = load({"sections.wall.yield_moment": moment}, model={"members": "fibre"})
    outcome = rsc.check_members(rsc.run_method(case, "dynamic"), case.conditions)
    assert any("yield_moment" in check.reason for check in outcome.not_checked) == doubted
    assert {check.member for check in outcome.checks if check.kind == "ultimate-moment"} == {"W1-1", "W1-2"}


def test_the_command_takes_a_reason_and_the_cover_prints_it(folder, rsc_command):
    done = rsc_command("check", "duct.toml", "--scale", 0.3, "--motion-reason", "Study <7>", "--json", cwd=folder)
    document = json.loads(done.stdout)
    assert (done.returncode, document["motions"][0]["reason"]) == (0, "Study <7>")
    assert "motion-share" in [notice["code"] for notice in document["notices"]]
    page = (folder / "rsc-check" / "report.html").read_text(encoding="utf-8")
    assert page.index("Study &lt;7&gt;") < page.index("Summary of the checks")
    assert "Each motion against the code" in page


@pytest.mark.parametrize(
    ("layer", "key", "sound", "flattering"),
    [
        ({"soil": "clay", "n_value": 2}, "vs", 240.0, 260.0),
        ({"soil": "sand", "n_value": 8}, "vs", 310.0, 330.0),
        ({"soil": "sand", "n_value": 8}, "fines", 45.0, 90.0),
        ({"soil": "sand", "n_value": 8}, "d50", 1.5, 20.0),
        ({"soil": "clay", "n_value": 8}, "density", 1.5, 2.5),
        ({"soil": "clay", "n_value": 8}, "elastic", None, True),
    ],
)
def test_a_layers_value_is_held_against_its_own_n_and_class(load, layer, key, sound, flattering):
    def barred(value, **more):
        return bars(load({"site.layers": [{"thickness": 6.0, **layer, **({key: value} if value else {}), **more}]}))

    assert barred(sound) == () and key in barred(flattering)[0]
    if key in ("vs", "elastic"):
        assert barred(flattering, improvement="cement-mixing") == barred(flattering, n_value=30) == ()


def test_a_soft_or_light_bedrock_bars_a_pass(load):
    for key, sound, flattering in (("vs", 260.0, 150.0), ("density", 1.6, 1.0)):
        assert bars(load({f"site.base.{key}": sound})) == () != bars(load({f"site.base.{key}": flattering}))


def test_a_record_needs_a_full_half_of_the_spectrum(load):
    share = motion_strengths(load())[0].share
    found = [bars(load(motion={"file": "strong.csv", "scale": half / share})) for half in (0.505, 0.495)]
    assert [[notice.code for notice in notices] for notices in found] == [[], ["motion-too-weak"]]


def test_a_building_needs_its_motion_at_longer_periods_than_a_buried_box(load):
    assert [motion_strengths(load({"frame.base_depth": depth}))[0].periods[1] for depth in (4.0, 1.0)] == [0.5, 1.0]


@pytest.mark.parametrize(
    ("motion", "zone"),
    [
        ({**TYPE_II, "scale": 0.45}, "A2"),
        ({"type": "I", "edition": 2012, "ground": "I", "duration": 15.0}, "A1"),
        ({**TYPE_II, "ground": "III", "location": "outcrop", "scale": 0.6}, "A2"),
    ],
)
def test_a_synthetic_motion_can_fall_short_too(load, motion, zone):
    soft = {"site.layers[1].vs": 100, "site.layers[1].thickness": 20.0}
    assert "motion-too-weak" in [notice.code for notice in bars(load(soft, motion=motion, code={"zone": zone}))]
