"""The study file, and the keys of its runs."""

from dataclasses import field, make_dataclass, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem import DynamicOptions
from response_seismic_coeff import InputError, Limits, StaticOptions, load_case
from response_seismic_coeff.inputs.case_file import PLANT
from response_seismic_coeff.study import load_study
from response_seismic_coeff.study.keys import inputs_agree, run_inputs, run_key

RECORD = 'file = "wave.txt"\nunit = "m/s2"\ndt = 0.01\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The plant under two records of its own, in a folder below the study's."""
    folder = tmp_path_factory.mktemp("files")
    (folder / "cases").mkdir()
    for place, peak in ((folder, 2.0), (folder / "cases", 1.0)):
        np.savetxt(place / "wave.txt", peak * np.cos(0.3 * np.arange(500)))
    before, after = PLANT.read_text(encoding="utf-8").split("\n[motion]\n")
    motions = f"\n[[motion]]\n{RECORD}scale = 0.5\n[[motion]]\n{RECORD}"
    (folder / "cases/plant.toml").write_text(before + motions + after[after.index("\n[") :], encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def case(folder):
    return load_case(folder / "cases/plant.toml")


def study_of(folder, text, encoding="utf-8", **options):
    path = folder / "study.toml"
    path.write_text(f'format_version = 1\ncases = ["cases/plant.toml"]\n{text}', encoding=encoding)
    return load_study(path, **options)


def peaks(study):
    return [one.case.motion.peak_acceleration for one in study.cases]


def test_scales_multiply_each_of_the_cases_own_motions(folder):
    assert peaks(study_of(folder, "scales = [1, 3]")) == pytest.approx([0.5, 1.5, 1, 3])


def test_a_studys_record_lies_beside_the_study_file(folder):
    assert peaks(study_of(folder, f"scales = [2]\n[[motions]]\n{RECORD}scale = 0.3")) == pytest.approx([1.2])


def test_a_motion_without_a_source_changes_the_cases_own(folder):
    study = study_of(folder, '[[motions]]\nlocation = "within"')
    assert peaks(study) == pytest.approx([0.5, 1])
    assert {one.case.motion.location for one in study.cases} == {"within"}


def test_parameters_are_crossed_whether_quoted_or_not(folder):
    text = f'[parameters]\n"site.layers[2].vs" = [280, 320]\nstatic.steps = [4, 6]\n[[motions]]\n{RECORD}'
    study = study_of(folder, 'name = "沈殿池"\n' + text, encoding="cp932")
    found = [(one.case.site.layers[1].vs, one.case.static.steps) for one in study.cases]
    assert found == [(280, 4), (280, 6), (320, 4), (320, 6)] and study.name == "沈殿池"
    assert "site.layers[2].vs = 320, static.steps = 6, wave" in study.cases[3].label


def test_methods_are_replaced_before_they_are_checked(folder):
    assert study_of(folder, 'methods = ["other"]', methods=["snapshot"]).methods == ("dynamic", "snapshot")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('methods = ["nonlinaer"]', "did you mean 'nonlinear'"),
        ("methods = []", "methods: needs"),
        ("scale = [1]", "did you mean 'scales'"),
        ("scales = []", "scales: needs"),
        ("scales = [1, 0]", "scales: must not be 0"),
        ("scales = [1, 500]", "at scale 500: its peak"),
        ('[[motions]]\nfile = "absent.txt"', r"motions\[1\]: .*absent.txt"),
        ('[parameters]\n"site.layers[0].vs" = [100]', "counts from 1 to 2"),
        ('[parameters]\n"site.layers.vs" = [100]', "say which entry"),
        ('[parameters]\n"site.layers[1].vz" = [100]', "unknown key 'vz'"),
        ('[parameters]\n"site.layers[1].vs" = [100, -1]', r"with site.layers\[1\].vs = -1: .*plant.toml"),
        ('[parameters]\n"site.layers[1].vs" = 100', "must be a list"),
        ('[parameters]\n"site..vs" = [100]', "is not a path"),
        ('[parameters]\n"sections.slabs.depth" = [0.4]', "did you mean 'slab'"),
        ('[parameters]\n"site.base" = ["rigid"]\n"site.base.vs" = [400]', "set the same place"),
        (f'[parameters]\n"motion.scale" = [2]\n[[motions]]\n{RECORD}', "not in both"),
        pytest.param("[parameters]\n" + "".join(f"a{n} = [1, 2]\n" for n in range(99)), "limit", id="huge"),
        pytest.param(f'methods = ["dynamic"]\nscales = {[1] * 5001}', "10,002 runs", id="own-motions"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(folder, text, message):
    with pytest.raises(InputError, match=f"study.toml: .*{message}"):
        study_of(folder, text)


def test_a_case_file_is_not_taken_for_a_study():
    with pytest.raises(InputError, match="is a case file"):
        load_study(PLANT)


def test_the_key_follows_the_inputs_that_matter(case):
    def changed(**changes):
        return [run_key(replace(case, **changes), m) != run_key(case, m) for m in ("dynamic", "nonlinear")]

    motion, site = case.motion, case.site
    assert not any(changed(name="other", limits=Limits(ductility=9), motion=replace(motion, name="other")))
    assert changed(static=StaticOptions(steps=7)) == [False, True]
    for other in (motion.scaled(1.00001), motion.scaled(-1), replace(motion, dt=0.02)):
        assert all(changed(motion=other))
    assert all(changed(motion=replace(motion, location="within")))
    assert all(changed(site=replace(site, layers=(replace(site.layers[0], vs=125.01), site.layers[1]))))
    assert all(changed(frame=replace(case.frame, tanks=())))
    assert all(changed(mesh=replace(case.mesh, refinement=2)))
    assert all(changed(mesh=case.build_mesh()))
    assert all(changed(dynamic=DynamicOptions(solver="reference")))


@given(st.integers(0, 1000))
def test_last_bit_noise_leaves_the_key_alone(case, seed):
    random = np.random.default_rng(seed)
    samples = random.normal(size=3000)
    noisy = samples + 1e-14 * random.normal(size=3000)
    keys = {run_key(replace(case, motion=replace(case.motion, acceleration=a)), "dynamic") for a in (samples, noisy)}
    assert len(keys) == 1


def test_a_new_field_keeps_stored_runs_and_a_changed_default_does_not(case):
    def release(name, default):
        fields = [(name, float, field(default=default))]
        return replace(case, dynamic=make_dataclass("DynamicOptions", fields, bases=(DynamicOptions,), frozen=True)())

    stored = run_inputs(case, "dynamic")
    assert run_key(release("added", 1.0), "dynamic") == run_key(case, "dynamic")
    assert inputs_agree(stored, run_inputs(release("added", 1.0), "dynamic"))
    assert not inputs_agree(stored, run_inputs(release("dt", 0.0033), "dynamic"))
