"""Workbooks, ObsPy's formats and traces, and the formats that are only named."""

import datetime
import io
import sys
import zipfile

import numpy as np
import openpyxl
import pytest

from sdof import InputError, read_record, read_spectrum

TIMES = np.arange(1500) * 0.01
GAL = np.round(250 * np.sin(9 * TIMES + 0.4) * np.exp(-((TIMES - 4) ** 2)) + 4 * np.sin(40 * TIMES + 1), 2)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "renamed.dat"


def workbook(path, **sheets):
    book = openpyxl.Workbook()  # Its first sheet stays empty.
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def wave(factor=1, count=200):
    return [["入力波"], [], [None, "時間\n(s)", "加速度\n(gal)"]] + [
        [None, time, factor * gal] for time, gal in zip(TIMES[:count], GAL, strict=False)
    ]


def test_workbook_with_a_sheet_of_notes(path):
    motion = read_record(workbook(path, notes=[["Magnitude", 7.3], ["Depth", 16]], wave=wave()))
    assert (motion.dt, motion.name) == (0.01, "renamed.dat")
    assert 100 * motion.acceleration == pytest.approx(GAL[:200])


@pytest.mark.parametrize("margin", [[], [None]])
def test_directions_merged_over_their_columns(path, margin):
    rows = [["時刻 (s)", "南北", None, "東西", None], [None, *["加速度 (gal)", "速度 (cm/s)"] * 2]]
    samples = [[time, gal, 0.1, -gal / 2, 0.2] for time, gal in zip(TIMES[:200], GAL, strict=False)]
    # With its last column empty, the headings must not slide onto their neighbours.
    workbook(path, wave=[margin + row for row in rows + [row[:-1] for row in samples]])
    with pytest.raises(InputError, match="has no 'NS'"):
        read_record(path, component="NS", unit="gal")
    workbook(path, wave=[margin + row for row in rows + samples])
    assert 100 * read_record(path, component="NS").acceleration == pytest.approx(GAL[:200])
    assert -200 * read_record(path, component="EW").acceleration == pytest.approx(GAL[:200])


@pytest.mark.parametrize("dated", [True, False])
def test_clock_cells_finer_than_a_millisecond(path, dated):
    start = datetime.datetime(2020, 3, 4, 23, 59, 59, 950_000)
    stamps = [start + datetime.timedelta(microseconds=500 * index) for index in range(200)]
    rows = [[stamp if dated else stamp.time(), gal] for stamp, gal in zip(stamps, GAL, strict=False)]
    assert read_record(workbook(path, wave=[["time", "acc (gal)"], *rows])).dt == pytest.approx(0.0005, rel=1e-9)


def test_sheets_are_chosen_by_name(path):
    workbook(path, Kobe=wave(), 八戸=wave(2))
    with pytest.raises(InputError, match=r"several components.*Kobe.*八戸"):
        read_record(path)
    assert 100 * read_record(path, component="八戸").acceleration == pytest.approx(2 * GAL[:200])


def test_workbook_with_timestamps_and_a_short_column(path):
    start = datetime.datetime(2001, 2, 3, 4, 5, 59)
    rows = [[start + datetime.timedelta(seconds=TIMES[n]), GAL[n], *[-GAL[n]] * (n < 120)] for n in range(200)]
    workbook(path, wave=[["time", "NS (gal)", "EW (gal)"], *rows])
    short = read_record(path, component="EW")
    assert short.dt == 0.01
    assert 100 * short.acceleration == pytest.approx(-GAL[:120])


def test_bad_workbooks_are_refused_with_their_cause(path):
    rows = wave()
    rows[99][2] = "#DIV/0!"
    with pytest.raises(InputError, match=r"line 100 .*DIV"):
        read_record(workbook(path, wave=rows))
    with pytest.raises(InputError, match="a formula has no value"):
        read_record(workbook(path, wave=[["=1+1"]] * 50))
    path.write_bytes(workbook(path, wave=wave()).read_bytes()[:3000])
    with pytest.raises(InputError, match="cut short"):
        read_record(path)
    path.write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600))
    with pytest.raises(InputError, match=r"\.xls\b.*save"):
        read_record(path)


def test_workbook_past_the_limit_is_not_unpacked(path, monkeypatch):
    monkeypatch.setattr("sdof.records.workbook.MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="limit of 10,000 bytes"):
        read_record(workbook(path, wave=wave()))


def test_target_spectrum_from_a_workbook(path):
    workbook(path, target=[["周期(s)", "Sa (gal)"], [0.1, 500], [1, 800], [5, 100]])
    assert read_spectrum(path).acceleration == pytest.approx([5, 8, 1])


@pytest.fixture
def trace():
    obspy = pytest.importorskip("obspy")

    def trace(channel="HNE", data=GAL / 100, **stats):
        return obspy.Trace(data.copy(), {"delta": 0.01, "station": "TST", "channel": channel, **stats})

    return trace


@pytest.mark.parametrize(("kind", "options"), [("MSEED", {}), ("SAC", {}), ("SAC", {"byteorder": ">"}), ("SACXY", {})])
def test_miniseed_and_sac(path, trace, kind, options):
    trace().write(str(path), kind, **options)
    motion = read_record(path, unit="m/s2")
    assert (motion.dt, motion.component) == (0.01, "HNE")
    assert 100 * motion.acceleration == pytest.approx(GAL, abs=1e-3)
    with pytest.raises(InputError, match="needs the unit"):
        read_record(path)
    path.write_bytes(path.read_bytes()[:-700])
    with pytest.raises(InputError, match="cut short"):
        read_record(path, unit="m/s2")


def test_stream_gives_its_components_also_from_an_archive(path, trace):
    from obspy import Stream

    stream, packed = Stream([trace("HNE"), trace("HNN", GAL / 50)]), io.BytesIO()
    stream.write(packed, "MSEED")
    with zipfile.ZipFile(path, "w") as zipped:
        zipped.writestr("event.mseed", packed.getvalue())
        zipped.writestr("readme.txt", "Two channels")
    for source in (stream, path):
        assert 50 * read_record(source, component="NS", unit="m/s2").acceleration == pytest.approx(GAL)
        with pytest.raises(InputError, match="HNE, HNN"):
            read_record(source, unit="m/s2")


def test_trace_is_calibrated(trace):
    motion = read_record(trace(data=np.round(100 * GAL).astype(np.int32), calib=0.01), unit="gal")
    assert (motion.name, motion.dt) == (".TST..HNE", 0.01)
    assert 100 * motion.acceleration == pytest.approx(GAL)


def test_knet_through_obspy_equals_our_own_reading(data, trace):
    import obspy

    ours, theirs = read_record(data / "layouts/knet.NS"), read_record(obspy.read(data / "layouts/knet.NS"))
    assert theirs.acceleration == pytest.approx(ours.acceleration, abs=1e-9)
    assert (theirs.dt, theirs.location) == (ours.dt, ours.location)


def test_doubtful_traces_are_refused(path, trace):
    from obspy import Stream

    later = trace(starttime=100)
    for source, unit, message in [
        (trace(data=np.round(100 * GAL)), None, "raw counts"),
        (trace("HHE"), None, "records velocity"),
        (Stream([trace(), later]), "gal", "2 pieces"),
        (Stream([trace(), later]).merge(), "gal", "has gaps"),
        (trace(sac={}, calib=4e5), "gal", "SAC scale"),
    ]:
        with pytest.raises(InputError, match=message):
            read_record(source, unit=unit)
    trace(sac={"idep": 7}).write(str(path), "SAC")
    with pytest.raises(InputError, match="holds velocity"):
        read_record(path, unit="gal")


def test_a_faulty_channel_spoils_only_itself(path, trace):
    from obspy import Stream

    text = trace("LOG", np.frombuffer(b"clock locked", "S1"))
    repeated = [trace("HNN", GAL[:900]), trace("HNN", GAL[800:], starttime=8)]
    stream = Stream([text, *repeated, trace(), trace(starttime=100)])
    assert 100 * read_record(stream, component="NS", unit="gal").acceleration == pytest.approx(GAL)
    assert len(stream) == 5
    with pytest.raises(InputError, match="HNE is in 2 pieces"):
        read_record(stream, component="EW", unit="gal")
    assert read_record(Stream([text, trace()]), unit="gal").component == "HNE"


def test_a_trace_that_is_no_longer_acceleration_is_refused(trace):
    for source, quantity in [
        (trace().integrate(), "velocity"),
        (trace("X").integrate().integrate(), "displacement"),
        (trace().differentiate(), "another derivative"),
        (trace(sac={"idep": 7}), "velocity"),
        (trace(processing=["ObsPy 1.4.1: remove_response(inventory=None::output='VEL')"]), "velocity"),
    ]:
        with pytest.raises(InputError, match=f"holds {quantity}"):
            read_record(source, unit="gal")
    for source in (trace(sac={"idep": 7}).differentiate(), trace("HHE").differentiate()):
        assert 100 * read_record(source, unit="gal").acceleration == pytest.approx(np.gradient(GAL / 100, 0.01))


def test_calib_is_never_applied_twice(trace):
    counts, peak = np.round(1000 * GAL) + 700, np.abs(GAL - GAL.mean()).max()
    for data in (counts, counts + 0.5, counts * 1e-5):
        motion = read_record(trace("NS", data, calib=1e-5, knet={"accmax": peak}))
        assert 100 * motion.acceleration == pytest.approx(GAL - GAL.mean(), abs=1e-6)
    with pytest.raises(InputError, match="neither as counts nor"):
        read_record(trace("NS", GAL, calib=1e-5, knet={"accmax": peak}))
    for source in (trace(data=counts * 1e-5, calib=1e-5), trace(data=counts, calib=1e-5).detrend()):
        with pytest.raises(InputError, match="may have been applied"):
            read_record(source, unit="m/s2")


def test_missing_extra_is_named(path, trace, monkeypatch):
    trace().write(str(path), "MSEED")
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=r"is a miniSEED file.*\[obspy\]"):
        read_record(path, unit="gal")


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Uncorrected acceleration (Format v01.20 with 13 text lines)", "COSMOS"),
        ("Corrected accelerogram 20010203_TST GNS Science", "GeoNet"),
        ("CORRECTED ACCELEROGRAM 12345-S0001 CHAN 1: 360 DEG", "CSMIP V2"),
        ("Uncorrected Accelerogram Data   Processed: 02/03/01, CGS", "CSMIP V1"),
        ("FILE 0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:", "Volume 1"),
    ],
)
def test_unread_formats_are_named_and_their_conversions_read(path, title, name):
    blocks = (" -999" * 16 + "\n") * 6 + ("     0.000" * 8 + "\n") * 6
    path.write_text(f"{title}\nStation\n{blocks}" + "".join(f"{gal:10.2f}" * 8 + "\n" for gal in GAL[:50]))
    with pytest.raises(InputError, match=f"is a {name}.*not read.*two columns"):
        read_record(path, unit="gal", dt=0.01)
    path.write_text(f"{title}\n" + "".join(f"{time:.2f} {gal}\n" for time, gal in zip(TIMES, GAL, strict=True)))
    assert 100 * read_record(path, unit="gal").acceleration == pytest.approx(GAL)
