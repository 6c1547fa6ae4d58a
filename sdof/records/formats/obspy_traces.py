"""miniSEED and SAC files, which ObsPy reads, and ObsPy's own traces and streams."""

import io
import re
import warnings
from typing import Any

import numpy as np

from sdof.errors import InputError
from sdof.motion.motion import MAX_SAMPLES
from sdof.records.directions import axis_names
from sdof.records.formats.knet import sensor
from sdof.records.trace import NotAcceleration, Trace
from sdof.units import GAL

_OBSPY_NAMES = {"miniSEED": "MSEED", "SAC": "SAC", "SAC text": "SACXY"}
_MINISEED = re.compile(rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}..(?:[\0\x01].|.[\0\x01])", re.DOTALL)
_SAC_VERSIONS = {version.to_bytes(4, order) for version in (6, 7) for order in ("little", "big")}  # type: ignore[arg-type]
_SAC_QUANTITIES = {6: "displacement", 7: "velocity", 50: "volts"}
_SAC_TIME_SERIES, _SAC_ACCELERATION = 1, 8
# How many times each quantity is to be integrated to give displacement.
_ORDERS = {"displacement": 0, "velocity": 1, "acceleration": 2}
_RESPONSE_OUTPUTS = {"DISP": "displacement", "VEL": "velocity", "ACC": "acceleration"}


def format_of(data: bytes) -> str | None:
    if _MINISEED.match(data):
        return "miniSEED"
    if len(data) >= 632 and data[304:308] in _SAC_VERSIONS:
        return "SAC"
    # Its header is 30 lines of numbers, in which -12345 stands for whatever is not known.
    header = data[:2000].splitlines()[:30]
    is_text = sum(b"-12345" in line for line in header) > 15 and len(header[0].split()) == 5
    return "SAC text" if is_text else None


def is_obspy(source: object) -> bool:
    return any(kind.__module__.startswith("obspy.") for kind in type(source).__mro__)


def read(data: bytes, name: str) -> list[Trace]:
    if sum(trace.stats.npts for trace in _stream(data, name, headonly=True)) > MAX_SAMPLES:
        raise InputError(f"holds more than the limit of {MAX_SAMPLES:,} samples")
    stream = _stream(data, name, headonly=False)
    for trace in stream:
        if name == "miniSEED":
            if len(data) % min(other.stats.mseed.record_length for other in stream):
                raise InputError("is a miniSEED file that is cut short inside a block")
        elif trace.stats.sac.get("iftype", _SAC_TIME_SERIES) != _SAC_TIME_SERIES or not trace.stats.sac.get("leven", 1):
            raise NotAcceleration.holding("a spectrum or unevenly spaced values")
        elif other := _SAC_QUANTITIES.get(trace.stats.sac.get("idep")):
            raise NotAcceleration.holding(f"{other}, by its SAC header's idep")
    return traces(stream)


def traces(source: Any) -> list[Trace]:
    """Of an ObsPy stream or trace."""
    channels: dict[str, list[Any]] = {}
    for trace in [source] if hasattr(source, "stats") else source:
        # A recorder's log is a channel of text.
        if trace.data.dtype.kind not in "SU":
            channels.setdefault(trace.id, []).append(trace)
    if not channels:
        raise InputError("holds no trace")
    return list(map(_channel, channels.values()))


def _channel(pieces: list[Any]) -> Trace:
    stats = pieces[0].stats
    aliases = (pieces[0].id, f"{stats.station}:{stats.channel}", *axis_names(stats.channel))
    try:
        return _trace(_joined(pieces), aliases)
    except InputError as error:
        return Trace(np.empty(0), None, None, stats.channel, aliases, fault=str(error))


def _joined(pieces: list[Any]) -> Any:
    """Pieces that abut, or that overlap with the same samples, are one trace."""
    if len(pieces) > 1:
        from obspy import Stream

        with warnings.catch_warnings(action="ignore"):
            pieces = list(Stream(pieces).copy().merge(-1)) or pieces
    if len(pieces) > 1:
        raise InputError(f"{pieces[0].id} is in {len(pieces)} pieces, with gaps or overlaps: merge or trim it in ObsPy")
    return pieces[0]


def _stream(data: bytes, name: str, headonly: bool) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            import obspy
    except ImportError as error:
        raise InputError(
            f"is a {name} file, which is read through ObsPy. Run pip install 'response-seismic-coeff[obspy]', "
            "or convert it to two columns, time and acceleration"
        ) from error
    try:
        with warnings.catch_warnings(action="ignore"):
            # Of a damaged block, ObsPy only warns, and gives the samples before it.
            warnings.filterwarnings("error", "(?i).*(end of file|skip|integrity|corrupt)")
            return obspy.read(io.BytesIO(data), _OBSPY_NAMES[name], headonly=headonly, check_compression=False)
    except Exception as error:  # ObsPy raises the bare class too.
        raise InputError(f"is a {name} file that is cut short or corrupt ({' '.join(str(error).split())})") from error


def _trace(trace: Any, aliases: tuple[str, ...]) -> Trace:
    stats = trace.stats
    if np.ma.is_masked(trace.data):
        raise InputError(f"{trace.id} has gaps: fill or trim them in ObsPy")
    if trace.data.dtype.kind not in "iuf" or trace.data.size < 2 or not np.isfinite(trace.data).all():
        raise InputError(f"{trace.id} needs at least two samples, all of them finite numbers")
    if (quantity := _quantity(stats)) != "acceleration":
        raise InputError(f"{trace.id} holds {quantity}, not acceleration, by its header and its processing in ObsPy")
    if "sac" in stats and stats.calib != 1:
        raise InputError(
            f"{trace.id} has a SAC scale of {stats.calib:g}, by which some writers multiply and others divide: "
            "apply it in ObsPy, set stats.calib = 1, and pass the trace to sdof.read_record"
        )
    values = np.array(trace.data, dtype=np.float64)
    step = float(f"{stats.delta:.7g}") if "sac" in stats else float(stats.delta)  # SAC keeps single precision.
    if "knet" in stats and stats.calib != 1:
        name, location = sensor(stats.channel)
        return Trace(_knet_acceleration(values, stats), step, 1.0, name, aliases, location)
    # ObsPy's apply_calib leaves calib as it was, and keeps no record.
    if stats.calib != 1 and not _are_whole(values) and (stats.get("processing") or _are_whole(values / stats.calib)):
        raise InputError(
            f"{trace.id} has a calib of {stats.calib:g} that may have been applied already: "
            "apply it if it has not been, and set stats.calib = 1"
        )
    values *= stats.calib
    return Trace(values, step, None, stats.channel, aliases, why_no_unit=_doubt(values, stats.channel))


def _quantity(stats: Any) -> str:
    """What the trace began as, taken through ObsPy's record of what was done to it."""
    marked = stats.get("sac", {}).get("idep")
    steps = " ".join(stats.get("processing", []))
    is_accelerometer = "knet" in stats or stats.channel[1:2] == "N" or marked == _SAC_ACCELERATION
    quantity = _SAC_QUANTITIES.get(marked, "acceleration" if is_accelerometer else "")
    if removals := list(re.finditer(r"remove_response\(.*?output='(DISP|VEL|ACC)'", steps, re.IGNORECASE)):
        quantity, steps = _RESPONSE_OUTPUTS[removals[-1][1].upper()], steps[removals[-1].end() :]
    change = steps.count(" differentiate(") - steps.count(" integrate(")
    if not quantity:
        # Whoever differentiates a trace of an unknown quantity does so to get acceleration.
        quantity, change = "acceleration", min(change, 0)
    if quantity not in _ORDERS:
        return quantity
    order = _ORDERS[quantity] + change
    return next((name for name in _ORDERS if _ORDERS[name] == order), "another derivative or integral of the motion")


def _knet_acceleration(values: Any, stats: Any) -> Any:
    """ObsPy gives K-NET's counts, or m/s² after apply_calib. They differ so much that the header's peak tells which."""
    stated, centred = stats.knet.accmax * GAL, values - values.mean()
    if _are_whole(values):
        return centred * stats.calib
    for factor in (1.0, stats.calib):
        if 0.01 * stated <= np.abs(centred).max() * factor <= 2 * stated:
            return centred * factor
    raise InputError(
        f"fits its header's peak of {stats.knet.accmax:g} gal neither as counts nor as m/s2: "
        "apply stats.calib if it has not been, set it to 1, and give the unit"
    )


def _are_whole(values: Any) -> bool:
    return bool(np.abs(values).max() >= 1 and np.allclose(values, np.round(values), rtol=1e-9, atol=1e-9))


def _doubt(values: Any, channel: str) -> str:
    advice = 'in ObsPy, remove_response(output="ACC") gives m/s2'
    if (values == np.round(values)).all():
        return f"its samples are whole numbers, as raw counts are, and no unit fits those ({advice})"
    if re.fullmatch("[BHESL][HL].", channel):
        return f"{channel} is a seismometer's channel, which records velocity ({advice})"
    return ""
