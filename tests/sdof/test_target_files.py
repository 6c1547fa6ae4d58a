"""Users' target spectra: their kind, their damping and their unit."""

import pytest

from sdof import InputError, read_spectrum

ROWS = "0.1,500\n0.3,1200\n1,800\n5,100\n"
SEVERAL = "0.1,700,500,8\n0.3,1700,1200,57\n1,1100,800,127\n5,130,100,80\n"
IN_GAL = {"unit": "gal"}


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "target.csv").write_text(text, encoding="cp932")
        return read_spectrum(tmp_path / "target.csv", **options)

    return read


def test_the_range_of_periods_is_kept(read):
    target = read("周期(s),加速度(gal)\n0,400\n0.05,500\n0.2,1000\n1,1000\n10,100\n")
    assert target.periods == pytest.approx([0.1, 0.2, 1, 5])
    assert target.at([0.1, 2.0]) == pytest.approx([50**0.5, 5.0])


@pytest.mark.parametrize(
    ("text", "options", "damping"),
    [
        (ROWS, IN_GAL, 0.05),
        (ROWS, {"damping": 0.03, **IN_GAL}, 0.03),
        ("T (s),Sa h=2% (gal)\n" + ROWS, {}, 0.02),
        ("Period;SA (h=0,10) [GAL]\n" + ROWS.replace(",", ";").replace(".", ","), {}, 0.1),
        ("period,Sa 3% (gal)\n" + ROWS, {"damping": 0.03}, 0.03),
        ("加速度応答スペクトル 減衰定数 2%\n" + ROWS, IN_GAL, 0.02),
        ("10%-damped spectrum\n" + ROWS, IN_GAL, 0.1),
        ("Damping ratio,0.02\nT,Sa (gal)\n" + ROWS, {}, 0.02),
        ("Site H = 30 m, Vs=400m/s\nT,Sa H1 2% in 50 years (gal)\n" + ROWS, {}, 0.05),
        ("応答スペクトル 50kine\n" + ROWS, IN_GAL, 0.05),
        ("T (s),h=2%,h=5%,Sv (cm/s)\n" + SEVERAL, IN_GAL, 0.05),
        ("T (s),h=0.01,h=0.02,Sv\n" + SEVERAL, {"damping": 0.02, **IN_GAL}, 0.02),
    ],
)
def test_damping_is_the_files_own(read, text, options, damping):
    target = read(text, **options)
    assert (target.damping, target.warnings) == (damping, ())
    assert target.acceleration == pytest.approx([5, 12, 8, 1])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ROWS, {}, "--unit"),
        ("Frequency (Hz),Sa (g)\n0.1,1\n1,2\n", {}, "must be the period"),
        ("Period (ms),Sa (g)\n1,1.5\n100,2.5\n", {}, "must be the period in s"),
        ("T,Sa (g)\n0.1,1\n1,2\n0.5,1\n2,1\n", {}, "line 4: periods must be in order"),
        ("周期,擬似速度応答\n" + ROWS, IN_GAL, "is velocity"),
        ("T,Sa (gal)\nabout " + ROWS, {}, "line 2 looks like a row"),
        ("T,pSv\n" + ROWS, IN_GAL, "is velocity"),
        ("T,Sd h=5%\n" + ROWS, IN_GAL, "is displacement"),
        ("Velocity response spectrum\n" + ROWS, IN_GAL, "is velocity"),
        ("変位応答スペクトル\n周期,h=5%\n" + ROWS, IN_GAL, "line 1 says that it is displacement"),
        ("unit: cm/s\n" + ROWS, IN_GAL, "is velocity"),
        ("T,Fourier amplitude (gal s)\n" + ROWS, {}, "Fourier"),
        ("T,Sa h=2% (gal)\n" + ROWS, {"damping": 0.05}, "damping of 0.02, not 0.05"),
        ("T,h=1%,h=2%,Sv\n" + SEVERAL, IN_GAL, "damping of 0.01 and 0.02"),
        ("T,NS,EW,Sv\n" + SEVERAL, IN_GAL, r"several spectra \(NS, EW\)"),
        (ROWS, {"unit": "m/s2"}, "line 2: .*122 g.*unit is wrong"),
    ],
)
def test_another_kind_of_table_is_refused(read, text, options, message):
    with pytest.raises(InputError, match=f"target.csv: .*{message}"):
        read(text, **options)


@pytest.mark.parametrize("unit", ["gal", "g"])
def test_metres_taken_for_another_unit_draw_a_warning(read, unit):
    (warning,) = read("0.1,5\n0.3,12\n5,1\n", unit=unit).warnings
    assert "check its unit" in warning
