"""Columns and fixed-width tables, as people, spreadsheets and old programs save them."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sdof import InputError, Motion, read_record

TIMES = np.arange(203) * 0.01
GAL = np.round(1300 * np.sin(9 * TIMES + 0.4) * np.exp(-3 * (TIMES - 1) ** 2) + 4 * np.sin(40 * TIMES + 1), 2)
PEAK = np.abs(GAL).max()
IN_GAL, NOTHING_SAID = {"unit": "gal"}, {"unit": "gal", "dt": 0.01}


def rows(form, start=0.0, dt=0.01):
    return "".join(
        form.format(n=n, t=start + n * dt, slow=0.04 * n, ms=10 * n, a=gal, b=GAL[n - 50], g=gal / 980.665, m=gal / 100)
        + "\n"
        for n, gal in enumerate(GAL)
    )


def along_rows(form, per_line, values=GAL, numbered=False):
    lines = [values[start : start + per_line] for start in range(0, len(values), per_line)]
    texts = ["".join(format(value, form) for value in line) for line in lines]
    return "".join(f"{text:72}{number:7}\n" if numbered else f"{text}\n" for number, text in enumerate(texts, 1))


def with_line(text, index, line):
    lines = text.splitlines()
    lines[index : index + 1] = [] if line is None else [line]
    return "\n".join(lines)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("columns") / "wave.txt"


def read(path, content, **options):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_record(path, **options)


PLAIN = rows("{t:.2f},{a}")
READABLE = {
    "no header": (PLAIN, IN_GAL),
    "unit in a title": ("# Kobe 1995, 1000 km\n# units: gal\n" + PLAIN, {}),
    "row of units": ("Time,Acceleration\ns,cm/s/s\n" + PLAIN, {}),
    "snake case": ("time_s,acc_g\n" + rows("{t:.2f},{g}"), {}),
    "spaces in headings": ("Time (sec)  Ground acceleration (m/s^2)\n------\n" + rows(" {t:8.3f} {m:12.5E}"), {}),
    "SeismoSignal": ("Frequency range: 0.1-40.0 Hz\nTime[s] Accel[g]\n" + rows("{t:.4f}\t{g}"), {}),
    "Latin-1": (("Zeit [s];Größe [m/s²]\n" + rows("{t:.2f};{m}").replace(".", ",")).encode("cp1252"), {}),
    "EUC-JP": (("時刻,加速度(ガル)\n" + PLAIN).encode("euc_jp"), {}),
    "full width": ("時間（秒），加速度（ｇａｌ）\n" + PLAIN.replace("-", "−"), {}),
    "quoted decimal commas": (rows('"{t:.2f}"|"{a}"').replace(".", ",").replace("|", ","), IN_GAL),
    "thousands": (rows('{t:.2f},"{a:,.2f}"'), IN_GAL),
    "European thousands": (rows("{t:.2f};{a:,.2f}").translate(str.maketrans(".,", ",.")), IN_GAL),
    "one column of decimal commas": (rows("{a}").replace(".", ","), NOTHING_SAID),
    "Fortran D": (rows("{t:11.4E}{a:12.5E}").replace("E", "D"), IN_GAL),
    "pandas index": (",time,acc (gal)\n" + rows("{n},{t:.2f},{a}"), {}),
    "row numbers only": (rows("{n} {a}"), NOTHING_SAID),
    "milliseconds": ("t (ms),a (gal)\n" + rows("{ms},{a}"), {}),
    "timestamps": ("time,acc (gal)\n" + rows("2001-02-03 04:05:{t:05.2f},{a}"), {}),
    "time last": ("acc (gal),time (s)\n" + rows("{a},{t:.2f}"), {}),
    "empty first column": (",time,acc (gal),,\n" + rows(",{t:.2f},{a},,"), {}),
    "with velocity": ("time,vel (cm/s),acc (cm/s2),disp (cm)\n" + rows("{t:.2f},{b},{a},{b}"), {}),
    "by heading": ("t,X (gal),Y (gal)\n" + rows("{t:.2f},{b},{a}"), {"component": "y"}),
    "by column number": (rows("{t:.2f} {b} {a}"), {"component": "3", **IN_GAL}),
    "count and step": ("203 0.01\n" + rows("{a}"), IN_GAL),
    "count, then step": ("Title\n203\n0.01\n" + rows("{a}"), IN_GAL),
    "labels over values": ("Number of points\n203\nTime step\n0.01\n" + rows("{a}"), IN_GAL),
    "keys": ("SAMPLING_INTERVAL_S: 0.010000\nNDATA: 203\nFULL_SCALE_G: 2\nUNITS: cm/s^2\nUSER5:\n" + rows("{a}"), {}),
    "Japanese keys": ("時間刻み,0.01\nデータ数,203\n単位,gal\n" + rows("{a}"), {}),
    "one heading": ("acc (gal)\n" + rows("{a}"), {"dt": 0.01}),
    "PEER header on columns": ("IN UNITS OF G\nNPTS= 203, DT= .01 SEC\n" + rows("{t:.2f} {g}"), {}),
    "column of text": ("site,t,note,acc (gal)\n" + rows('A1,{t:.2f},"ok, kept",{a}'), {}),
    "notes at the side": ("t,acc (gal),,Peak\n" + with_line(PLAIN, 0, f"0.00,{GAL[0]},,1300"), {}),
    "title about spectra": ("長周期地震動 スペクトル適合波\n" + PLAIN, IN_GAL),
    "transverse component": ("time,S00E,T\n" + rows("{t:.2f},{b},{a}"), {"component": "T", **IN_GAL}),
    "footer": (PLAIN + "Max,1300.5\nEND\n", IN_GAL),
    "eight to a line": (along_rows("10.2f", 8), NOTHING_SAID),
    "signs run together": (along_rows("9.6f", 8, GAL / 980.665), {"unit": "g", "dt": 0.01}),
    "digits run together": (along_rows("8.3f", 6, np.abs(GAL) + 1000), None),
    "card numbers": (along_rows("9.6f", 8, GAL / 980.665, numbered=True), {"unit": "g", "dt": 0.01}),
    "three to a line, counted": ("203 0.01\n" + along_rows("10.2f", 3), IN_GAL),
    "two to a line, as told": (along_rows("10.2f", 2), {"component": "rows", **NOTHING_SAID}),
    "prose": (
        "203 points at equal spacing of 0.01 sec\nThe units are (gal)\n*** Begin ***\n" + along_rows("9.2f", 8),
        {},
    ),
    "pairs": (along_rows("10.2f", 8, np.column_stack([TIMES, GAL]).ravel()), IN_GAL),
    "title with a height": ("Height (m) : 12\n" + PLAIN, IN_GAL),
    "title with a length": ("El Centro (m)\n" + PLAIN, IN_GAL),
    "length above one column": ("Depth of the sensor (m)\n" + rows("{a}"), NOTHING_SAID),
    "title with Vs": ("基盤, Vs 350 m/s\n" + PLAIN, IN_GAL),
    "title with kine": ("Taft 25kine\n" + PLAIN, IN_GAL),
    "title with a peak velocity": ("最大速度 (cm/s) で基準化\n" + rows("{a}"), NOTHING_SAID),
    "title that the user outranks": ("Scaled to the design velocity\n" + PLAIN, IN_GAL),
    "unit in prose that the user outranks": ("The original was in g before we converted it\n" + PLAIN, IN_GAL),
    "kine in a heading": ("t,25kine (gal),50kine (gal)\n" + rows("{t:.2f},{b},{a}"), {"component": "50kine"}),
    "numbered channels": (
        "FORMAT (3F10.2)\n A1 A2 A3\n" + rows("{b:10.2f}{a:10.2f}{m:10.2f}"),
        {"component": "A2", **NOTHING_SAID},
    ),
    "channels with no headings": (
        "(3F10.2)\n" + rows("{b:10.2f}{a:10.2f}{m:10.2f}"),
        {"component": "2", **NOTHING_SAID},
    ),
    "three to a line, by its format": ("(3F10.2)\n" + along_rows("10.2f", 3), NOTHING_SAID),
    "title as long as a line": ("EL CENTRO 1940 NS IMPERIAL VALLEY\n" + along_rows("10.2f", 6), NOTHING_SAID),
    "first of two clocks": ("t,P (gal),t,Q (gal)\n" + rows("{t:.2f},{a},{slow:.2f},{b}"), {"component": "P"}),
    "second of two clocks": (rows("{slow:.2f} {b} {t:.2f} {a}"), {"component": "4", **IN_GAL}),
    "clocks after their signals": (rows("{b} {slow:.2f} {a} {t:.2f}"), {"component": "3", **IN_GAL}),
    "running total at the side": (rows("{t:.2f} {a} {slow:.2f}"), IN_GAL),
    "peak, step and count": ("Title\n1500.00\n0.01\n203\n" + rows("{a:9.2f}"), NOTHING_SAID),
    "count, step and peak": (f"203\n0.01\n{PEAK}\n" + rows("{a}"), IN_GAL),
    "count, step and duration on a line": ("203 0.01 2.02\n" + along_rows("10.2f", 8), IN_GAL),
    "date and count": ("1995 1 17\n203\n" + rows("{a}"), NOTHING_SAID),
    "count as a real": ("2.0300E+02\n1.0000E-02\n" + rows("{a:.5E}"), IN_GAL),
    "first line that lost its spaces": (rows("{a:10.2f}").strip(), NOTHING_SAID),
    "label over a footer": (rows("{a}") + f"\nMaximum\n{PEAK}\nMinimum\n{GAL.min()}\n", NOTHING_SAID),
    "triangles": ("t,acc (gal)\n" + PLAIN.replace("-", "△"), {}),
    "dashes": (PLAIN.replace("-", "–"), IN_GAL),
    "spaces within headings": ("Time NS acc EW acc\n" + rows("{t:.2f} {b} {a}"), {"component": "EW", **IN_GAL}),
    "spaces before units": (
        "t (s) Roof acc (gal) Base acc (gal)\n" + rows("{t:.2f} {b} {a}"),
        {"component": "base acc"},
    ),
    "南北 for NS": ("時間,東西(gal),南北(gal)\n" + rows("{t:.2f},{b},{a}"), {"component": "NS"}),
    "NS for 南北": ("t,EW (gal),NS (gal)\n" + rows("{t:.2f},{b},{a}"), {"component": "南北"}),
    "letters for directions": ("t,acc_z,acc_e\n" + rows("{t:.2f},{b},{a}"), {"component": "EW", **IN_GAL}),
    "listed columns": ("# Columns: t, E, N\n# Unit: gal\n" + rows("{t:.2f} {b} {a}"), {"component": "NS"}),
    "a column left empty": ("t,NS (gal),EW (gal),UD (gal)\n" + rows("{t:.2f},{b},{a},"), {"component": "EW"}),
    "title in two cells": ("Kobe,Depth (m)\n" + PLAIN, IN_GAL),
    "title of a matched wave": ("Matched to a Fourier spectrum\n" + PLAIN, IN_GAL),
    "count of all channels": ("NPTS=406\nX,Y\n" + rows("{a},{b}"), {"component": "X", **NOTHING_SAID}),
    "names over pairs of columns": (
        "Taft,,Kobe,\nt,acc (gal),t,acc (gal)\n" + rows("{slow:.2f},{b},{t:.2f},{a}"),
        {"component": "Kobe"},
    ),
    "all on one line": (",".join(map(str, GAL)), NOTHING_SAID),
}


@pytest.mark.parametrize("name", READABLE)
def test_layout_gives_the_same_motion(path, name):
    content, options = READABLE[name]
    motion = read(path, content, **(NOTHING_SAID if options is None else options))
    assert (motion.dt, motion.location) == (0.01, None)
    assert 100 * motion.acceleration == pytest.approx(abs(GAL) + 1000 if options is None else GAL, abs=1e-3)


REFUSED = {
    "no unit": (PLAIN, {}, "needs the unit.*--unit"),
    "another motion's peak": ("Scaled from a record of 0.82 g\n" + PLAIN, {}, "needs the unit"),
    "scaled unit": ("time,acc (0.1gal)\n" + PLAIN, {}, "needs the unit"),
    "wrong unit": (PLAIN, {"unit": "g"}, "beyond any earthquake"),
    "no step": (rows("{a}"), IN_GAL, "needs the time step.*--dt"),
    "row numbers are not seconds": (rows("{n} {a}"), IN_GAL, "needs the time step"),
    "components": (rows("{t:.2f} {a} {b}"), IN_GAL, r"components \(2, 3\).*--component"),
    "columns or rows": (rows("{a} {b} {m} {b}"), NOTHING_SAID, "--component rows"),
    "lost row": (with_line(PLAIN, 99, None), IN_GAL, "uneven time steps: line 100 comes 0.02 s"),
    "repeated time": (with_line(PLAIN, 99, "0.98,1.0"), IN_GAL, "uneven time steps: line 100 comes 0 s"),
    "two records joined": (PLAIN + PLAIN, IN_GAL, "uneven time steps: line 204"),
    "empty cell": (with_line(PLAIN, 99, "0.99,"), IN_GAL, "line 100 holds 1 values"),
    "spreadsheet error": (with_line(rows("{a}"), 99, "#N/A"), NOTHING_SAID, "line 100 .* not a number"),
    "NaN": (with_line(PLAIN, 99, "0.99,nan"), IN_GAL, "line 100 .* not a number"),
    "bad first row": (with_line(PLAIN, 0, "0.00,oops"), IN_GAL, "line 1 .* not a number"),
    "word in the first row": ("about " + PLAIN, IN_GAL, "line 1 .* not a number"),
    "bare thousands": (with_line(PLAIN, 99, "0.99,1,234.5"), IN_GAL, "line 100 holds 3 values"),
    "bad third row": (with_line(rows("{a}"), 2, "oops"), NOTHING_SAID, "line 3 .* not a number"),
    "bad last row": (with_line(PLAIN, 202, "2.02,oops"), IN_GAL, "line 203 .* not a number"),
    "bad last time": (with_line(PLAIN, 202, "x.02,1.5"), IN_GAL, "line 203 .* not a number"),
    "cut in a row": (PLAIN + "2.03", IN_GAL, "cut short: line 204"),
    "cut with a count": ("300 0.01\n" + PLAIN, IN_GAL, "203 samples where the header promises 300"),
    "cut with a bare count": ("3000\n" + rows("{a}"), NOTHING_SAID, "203 samples where the header promises 3000"),
    "two steps": ("dt = 0.02\n" + PLAIN, IN_GAL, "step of 0.02 s, but the times"),
    "velocity": ("時刻,速度\n" + PLAIN, IN_GAL, "holds velocity.*line 1"),
    "velocity by its unit": ("time,NS (cm/s)\n" + PLAIN, IN_GAL, "holds velocity"),
    "velocity by its title": ("Velocity record of the main shock\n" + PLAIN, IN_GAL, "holds velocity"),
    "spectrum": ("Period (s),Sa (g)\n" + PLAIN.replace("-", ""), {}, "holds a spectrum"),
    "bare spectrum": (PLAIN.replace("-", ""), IN_GAL, "all positive"),
    "velocity over one column": ("NS (cm/s)\n" + rows("{a}"), NOTHING_SAID, "holds velocity"),
    "displacement with its unit": ("Kobe displacement (cm)\n" + rows("{a}"), NOTHING_SAID, "holds displacement"),
    "a title's guess": ("Scaled to the design velocity\n" + PLAIN, {}, "holds velocity.*its title.*--unit"),
    "Vs is no guess": ("Vs=350m/s\n" + PLAIN, {}, "needs the unit"),
    "a label against the user": ("Kobe 1995 wave (g)\n" + rows("{g}"), NOTHING_SAID, "--unit contradicts"),
    "a title's NS": ("Kobe 1995 NS\n" + rows("{t:.2f} {b} {a}"), {"component": "NS", **IN_GAL}, "has no 'NS'"),
    "another direction": ("時間,東西(gal)\n" + PLAIN, {"component": "NS"}, "has no 'NS'"),
    "Fourier table": ("f (Hz),Real,Imag\n" + rows("{t:.2f},{a},{b}"), {"component": "2", **IN_GAL}, "a spectrum"),
    "Fourier title": ("フーリエスペクトル\n" + rows("{t:.2f},{a},{b}"), {"component": "2", **IN_GAL}, "a spectrum"),
    "periods headed T": ("T (s),h=5% (gal)\n" + PLAIN.replace("-", ""), {}, "all positive"),
    "channels under a format": ("(3F10.2)\n" + rows("{b:10.2f}{a:10.2f}{m:10.2f}"), NOTHING_SAID, "several comp"),
    "two clocks together": (rows("{t:.2f} {slow:.2f} {a}"), IN_GAL, "different steps"),
    "a bare peak": (f"Title\n{PEAK}\n0.01\n" + rows("{a}"), NOTHING_SAID, "line 2 is unlike the samples"),
    "a bare step": ("Title\n0.010\n" + rows("{a:.2f}"), NOTHING_SAID, "line 2 is unlike the samples"),
    "a row of peaks": ("NS,EW\n1300.5,1250.5\n" + rows("{a},{m}"), NOTHING_SAID, "line 2 is unlike the samples"),
    "a bare peak below": (rows("{a}") + f"\n{PEAK}\n", NOTHING_SAID, "unlike the samples before it"),
    "an end mark": (rows("{a}") + "-9999\n", NOTHING_SAID, "ends with -9999"),
    "Fourier within a title": ("Kobe Fourier spectrum\n" + PLAIN, IN_GAL, "a spectrum"),
    "velocity beside a foreign clock": ("Zeit,vel (cm/s)\n" + PLAIN, IN_GAL, "holds velocity"),
    "samples too many": ("200\n" + rows("{a:.2f}"), NOTHING_SAID, "203 samples where the header promises 200"),
    "a signal past its clock": (PLAIN + ",1.5\n,2.5\n", IN_GAL, "line 204 has a value in column 2, but no time"),
    "two kinds of triangle": (PLAIN.replace("-", "▲", 30).replace("-", "△"), IN_GAL, "not a number: '▲"),
    "brackets for minus": (re.sub(r"-([\d.]+)", r"(\1)", PLAIN), IN_GAL, r"not a number: '\("),
    "which column ended": (rows("{t:.2f} {b} {a}") + "2.03 1.5\n2.04 2.5\n", IN_GAL, "line 204 holds 2 values"),
    "units in the cells": ("t,A,t,B\n" + rows("{t:.2f} s,{a},{slow:.2f},{b}"), IN_GAL, "line 103 is '1.01 s"),
    "another of a series": ("t,波1(gal)\n" + PLAIN, {"component": "波2"}, "has no '波2'"),
    "times alone": (rows("{t:.2f}"), NOTHING_SAID, "only rise"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_doubt_is_refused_with_its_cause(path, name):
    content, options, message = REFUSED[name]
    with pytest.raises(InputError, match=f"wave.txt: .*{message}"):
        read(path, content, **options)


@given(
    st.sampled_from([0.02, 0.01, 0.005, 0.0025, 1 / 128, 1 / 60]),
    st.integers(-500, 5000),
    st.sampled_from([",", ";", "\t", "   ", ", ", " | "]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp932"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_step_survives_rounding_and_any_start(path, dt, start, separator, encoding, newline):
    text = f"観測波\n時刻(s){separator}加速度(gal)\n" + rows(f"{{t:.4f}}{separator}{{a}}", start / 10, dt)
    motion = read(path, text.replace("\n", newline).encode(encoding))
    assert motion.dt == pytest.approx(dt, rel=1e-12)
    assert 100 * motion.acceleration == pytest.approx(GAL)


@pytest.mark.parametrize("dt", [0.0025, 0.00125, 1 / 512])
def test_an_even_step_rounded_in_print_is_recovered(path, dt):
    text = rows("{t:.3f},{a}", dt=dt)
    assert read(path, text, unit="gal", dt=dt).dt == pytest.approx(dt)
    assert read(path, text, unit="gal").dt == pytest.approx(dt, rel=1e-3)
    with pytest.raises(InputError, match="uneven"):
        read(path, with_line(text, 99, None), unit="gal")
    with pytest.raises(InputError, match=r"line 1 .* not a number"):
        read(path, with_line(text, 0, "0.000,about 1.5"), unit="gal")


def test_times_printed_too_coarsely_need_the_step(path):
    text = rows("{t:.2f},{a}", dt=0.005)
    with pytest.raises(InputError, match="uneven"):
        read(path, text, unit="gal")
    assert read(path, text, unit="gal", dt=0.005).acceleration.size == GAL.size


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*'0123.,;-e \t"#\n\n\n', "1.5 ", "0.01", "time", "npts=", "dt=", "(g)", "1e999"])))
def test_any_text_is_read_or_refused(path, pieces):
    try:
        motion = read(path, "".join(pieces), unit="gal", dt=0.01)
    except InputError as error:
        assert "wave.txt" in str(error)
    else:
        assert motion.dt == pytest.approx(0.01, rel=1e-3)


@pytest.mark.parametrize("location", [None, "within"])
def test_written_motion_reads_back(path, location):
    motion = Motion(GAL / 100, 0.005, "=名前", location)
    motion.write_csv(path)
    back = read_record(path)
    assert (back.dt, back.location) == (0.005, location)
    assert back.acceleration == pytest.approx(motion.acceleration)
    motion.write_opensees(path)
    assert np.loadtxt(path) == pytest.approx(motion.acceleration)


@settings(max_examples=60, derandomize=True)
@given(
    st.lists(st.sampled_from([40, 90, 150, 202, 203]), min_size=2, max_size=4),
    st.sampled_from([",", ";", "\t", ""]),
    st.booleans(),
    st.booleans(),
)
def test_columns_of_unequal_length_keep_their_own_samples(path, lengths, separator, own_clocks, padded):
    """Each record is GAL times its number, on a shared clock or on one of its own."""
    lengths[len(lengths) // 2] = 203
    columns = [] if own_clocks else [("time", TIMES)]
    for number, length in enumerate(lengths, 1):
        columns += [("time", number * TIMES[:length])] if own_clocks else []
        columns.append((f"W{number}(gal)", number * GAL[:length]))
    cells = [[name, *(f"{value:.2f}" for value in values), *[""] * (203 - len(values))] for name, values in columns]
    lines = [separator.join(cell if separator else cell.rjust(10) for cell in row) for row in zip(*cells, strict=True)]
    text = "\n".join(line if padded else line.rstrip(separator + " ") for line in lines)
    if 202 in lengths and min(lengths) == 202 and not (separator and (padded or lengths[-1] == 203)):
        with pytest.raises(InputError, match="cut short"):  # One short row may be a cut.
            read(path, text, component="W1")
        return
    for number, length in enumerate(lengths, 1):
        motion = read(path, text, component=f"W{number}")
        assert motion.dt == pytest.approx(0.01 * (number if own_clocks else 1))
        assert 100 * motion.acceleration == pytest.approx(number * GAL[:length])
