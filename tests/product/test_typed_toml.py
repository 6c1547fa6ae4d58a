"""Case and study files as people type them."""

import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import response_seismic_coeff as rsc
from response_seismic_coeff.inputs.case_file import PLANT
from response_seismic_coeff.inputs.case_file.typed_toml import parse_toml
from response_seismic_coeff.study import load_study

TEXT = PLANT.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("［site］\nｗａｔｅｒ＿ｔａｂｌｅ　＝　２．５ ＃ 深さ", "[site]\nwater_table = 2.5"),
        ("[[tanks]]\nfloor = −4。5\nleft = ー1", "[[tanks]]\nfloor = -4.5\nleft = -1"),
        ("site.base = ｛ vs = 450、density = 2.1 ｝", "site.base = { vs = 450, density = 2.1 }"),
        ("frame.bays = [\n ５，6m, # 中\n 350 mm]", "frame.bays = [5, 6.0, 0.35]"),
        ("name = “第１ ＝ ＃2”\nmotion.file = ‘a\\b.csv’", "name = '第１ ＝ ＃2'\nmotion.file = 'a\\b.csv'"),
        ('name = "沈殿池”', 'name = "沈殿池"'),
        ('name = "“a” ＝ True"\nmotion.trim = FALSE', 'name = "“a” ＝ True"\nmotion.trim = false'),
        ("name = 1号池 A # 北\nmotion.file = ./a.csv", 'name = "1号池 A"\nmotion.file = "./a.csv"'),
        (
            "[sections.底版Ａ]\n[frame]\nbase_slab = [底版Ａ, none]",
            '[sections."底版Ａ"]\n[frame]\nbase_slab = ["底版Ａ", "none"]',
        ),
        (
            "limits.drift_ratio = 1/200\nstatic.spectrum_damping = 5 %",
            "limits.drift_ratio = 5e-3\nstatic.spectrum_damping = 0.05",
        ),
        (
            "site.layers = [{ fines = 35%, d50 = 0.2mm, poisson = .45 }]",
            "site.layers = [{ fines = 35, d50 = 0.2, poisson = 0.45 }]",
        ),
        ("sections.a.concrete_strength = 24 N/㎟", "sections.a.concrete_strength = 24000"),
        ("sections.a.youngs_modulus = 2.5×10^7 kN/m2", "sections.a.youngs_modulus = 2.5e7"),
        ("sections.a.reinforcement.area = 15.5cm²", "sections.a.reinforcement.area = 0.00155"),
        ('[parameters]\n"site.layers[1].vs" = [0.2 km/s, １５０]', '[parameters]\n"site.layers[1].vs" = [200, 150]'),
    ],
)
def test_what_can_mean_one_thing_is_read(typed, meant):
    assert parse_toml(typed) == tomllib.loads(meant)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("depth = 1,200", "no commas"),
        ("depth = 0,5", "no commas"),
        ("depth = 2 ft", "'ft' after the number is no unit of depth; give it in m"),
        ("depth = 5 kPa", "no unit of depth"),
        ("depth = 1/0", "not a number"),
        ("depth = 1 1/2", "not a number"),
        ("depth = 0.4+0.1", "not a number"),
        ("youngs_modulus = 2×10⁷", "not a number"),
        ("depth： 0.5", "not a colon"),
        ("depth =", "value is missing"),
        ("name = 「壁」", "straight quotes"),
        ('name = "wall', "not closed"),
        ("// the wall", "begins with #"),
        ("ここから壁", "needs # before it"),
        ("[sections.side wall]", "space in it"),
        ("width = 2", "given twice"),
        ("[sections.a]", "double brackets"),
        ('file = "C:\\Users\\a.csv"', "Windows path"),
    ],
)
def test_anything_else_is_shown_with_its_cause(line, cause):
    with pytest.raises(rsc.InputError) as caught:
        parse_toml(f"[sections.a]\nwidth = １\n{line}\ndamping = 0.02\n")
    assert f"line 3, `{line}`" in str(caught.value)
    assert cause in str(caught.value)


@settings(max_examples=40, derandomize=True)
@given(st.randoms(use_true_random=True))
def test_any_mix_of_full_width_signs_gives_the_same_case(random):
    def typed(line):
        if line.startswith("#") or '"' in line:
            return line
        return "".join(
            chr(ord(c) + 0xFEE0) if c in "0123456789.=,[]{}-#" and random.random() < 0.3 else c for c in line
        )

    assert parse_toml("\n".join(map(typed, TEXT.splitlines()))) == tomllib.loads(TEXT)


@settings(max_examples=300, derandomize=True)
@given(
    st.lists(st.sampled_from([*"[]{}=,.\"'“#\n\n\\ 1０/m壁\0", "site.vs = ", "parameters", "e99", '"""', "\\u0000"]))
)
def test_any_text_is_read_or_refused(pieces):
    try:
        assert isinstance(parse_toml("".join(pieces)), dict)
    except rsc.InputError as error:
        assert "line" in str(error)


def test_choices_in_any_width_or_case_in_a_case_and_a_study(tmp_path):
    (tmp_path / "plant.toml").write_text(TEXT, encoding="utf-8")
    motion = 'type = "Ⅱ"\nground = ⅲ\nlocation = "Within"\nduration = 15秒'
    study = f"format_version = １\ncases = [plant.toml]\nmethods = [“secant”]\n[[motions]]\n{motion}"
    (tmp_path / "study.toml").write_text(study, encoding="cp932")
    (combination,) = load_study(tmp_path / "study.toml").cases
    assert "Type II" in combination.case.motion.name and "ground III" in combination.case.motion.name
    assert combination.case.motion.location == "within"
