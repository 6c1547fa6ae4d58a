"""miniSEED and SAC files, which ObsPy reads, and ObsPy's own traces and streams."""

import io
import re
import warnings
from collections import Counter
from typing import Any

import numpy as np

from sdof.errors import InputError
from sdof.motion.motion import MAX_SAMPLES
from sdof.records.directions import axis_names
from sdof.records.formats.knet import sensor
from sdof.records.trace import NotAcceleration, Trace

_OBSPY_NAMES = {"miniSEED": "MSEED", "SAC": "SAC", "SAC text": "SACXY"}
_MINISEED = re.compile(rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}..(?:[\0\x01].|.[\0\x01])", re.DOTALL)
_SAC_VERSIONS = {version.to_bytes(4, order) for version in (6, 7) for order in ("little", "big")}  # type: ignore[arg-type]
_SAC_QUANTITIES = {6: "displacement", 7: "velocity", 50: "volts"}
_SAC_TIME_SERIES = 1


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
    stream = [source] if hasattr(source, "stats") else list(source)
    if not stream:
        raise InputError("holds no trace")
    for name, pieces in Counter(trace.id for trace in stream).items():
        if pieces > 1:
            raise InputError(f"{name} is in {pieces} pieces, with gaps or overlaps: merge or trim it in ObsPy")
    return [_trace(trace) for trace in stream]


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


def _trace(trace: Any) -> Trace:
    stats = trace.stats
    if np.ma.is_masked(trace.data):
        raise InputError(f"{trace.id} has gaps: fill or trim them in ObsPy")
    if trace.data.dtype.kind not in "iuf" or trace.data.size < 2 or not np.isfinite(trace.data).all():
        raise InputError(f"{trace.id} needs at least two samples, all of them finite numbers")
    if "sac" in stats and stats.calib != 1:
        raise InputError(
            f"{trace.id} has a SAC scale of {stats.calib:g}, by which some writers multiply and others divide: "
            "apply it in ObsPy, set stats.calib = 1, and pass the trace to sdof.read_record"
        )
    values = np.array(trace.data, dtype=np.float64) * stats.calib
    step = float(f"{stats.delta:.7g}") if "sac" in stats else float(stats.delta)  # SAC keeps single precision.
    aliases = (trace.id, f"{stats.station}:{stats.channel}", *axis_names(stats.channel))
    if "knet" in stats and stats.calib != 1:
        # ObsPy leaves K-NET's counts as they are, with m/s² for each of them in `calib`.
        name, location = sensor(stats.channel)
        return Trace(values - values.mean(), step, 1.0, name, aliases, location)
    return Trace(values, step, None, stats.channel, aliases, why_no_unit=_doubt(values, stats.channel))


def _doubt(values: Any, channel: str) -> str:
    advice = 'in ObsPy, remove_response(output="ACC") gives m/s2'
    if (values == np.round(values)).all():
        return f"its samples are whole numbers, as raw counts are, and no unit fits those ({advice})"
    if re.fullmatch("[BHESL][HL].", channel):
        return f"{channel} is a seismometer's channel, which records velocity ({advice})"
    return ""
