"""An acceleration history at equal time steps."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING, ClassVar, Literal, TypeAlias, get_args

import numpy as np

from sdof.errors import InputError
from sdof.file_output import write_csv, write_text
from sdof.motion import processing, trimming
from sdof.units import FloatArray

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Location: TypeAlias = Literal["outcrop", "within", "surface"]
DesignType: TypeAlias = Literal["L1", "I", "II"]

MAX_SAMPLES = 2_000_000


@dataclass(frozen=True, eq=False)
class FourierSpectrum:
    """The one-sided transform: frequency in Hz, amplitude in m/s, phase in radians."""

    frequencies: FloatArray
    amplitude: FloatArray
    phase: FloatArray


@dataclass(frozen=True, eq=False)
class Motion:
    """Acceleration in m/s² every `dt` seconds.

    `location` is None where nothing says where it was taken. `start_time` is where the first sample lay in
    the record that this motion was trimmed from; `times` always count from zero. `design_type` is the design
    earthquake that it stands for, if any: Level 1, or Level 2's Type I or II.
    """

    acceleration: FloatArray
    dt: float
    name: str = ""
    location: Location | None = None
    start_time: float = 0.0
    component: str = ""
    design_type: DesignType | None = None

    # Plots know motions and not the reverse, so the package's `__init__` supplies this.
    _draw: ClassVar[Callable[["Motion"], "Figure"]]

    def __post_init__(self) -> None:
        try:
            acceleration = np.array(self.acceleration, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"acceleration: must be numbers ({error})") from error
        if acceleration.ndim != 1 or acceleration.size < 2 or not np.isfinite(acceleration).all():
            raise InputError("acceleration: needs at least two finite samples in one dimension")
        if not isinstance(self.dt, Real) or not 0 < self.dt < np.inf:
            raise InputError(f"dt: must be a positive number, not {self.dt!r}")
        if self.location not in (None, *get_args(Location)):
            raise InputError(f"location: must be outcrop, within or surface, not {self.location!r}")
        if self.design_type not in (None, *get_args(DesignType)):
            raise InputError(f"design_type: must be L1, I or II, not {self.design_type!r}")
        acceleration.flags.writeable = False
        object.__setattr__(self, "acceleration", acceleration)
        object.__setattr__(self, "dt", float(self.dt))

    @property
    def duration(self) -> float:
        return (self.acceleration.size - 1) * self.dt

    @property
    def end_time(self) -> float:
        """Where the last sample lay in the record that this motion was trimmed from."""
        return self.start_time + self.duration

    @property
    def times(self) -> FloatArray:
        return np.arange(self.acceleration.size, dtype=np.float64) * self.dt

    @property
    def peak_acceleration(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def velocity(self) -> FloatArray:
        """In m/s from rest, exact for an acceleration that is linear between samples."""
        return processing.velocity(self.acceleration, self.dt)

    @property
    def displacement(self) -> FloatArray:
        """In m from rest. A raw record drifts: filter it or correct its baseline first."""
        return processing.displacement(self.acceleration, self.dt)

    def scaled(self, factor: float) -> "Motion":
        if not np.isfinite(factor):
            raise InputError(f"scale: must be finite, not {factor}")
        return replace(self, acceleration=self.acceleration * factor)

    def scaled_to(self, peak_acceleration: float) -> "Motion":
        """The motion scaled to a peak in m/s²."""
        if not 0 < peak_acceleration < np.inf or self.peak_acceleration == 0:
            raise InputError(f"cannot scale a peak of {self.peak_acceleration:g} to {peak_acceleration:g} m/s²")
        return self.scaled(peak_acceleration / self.peak_acceleration)

    def resampled(self, dt: float) -> "Motion":
        """The same motion at another step. Content above the new Nyquist frequency is filtered out."""
        finest = max(self.dt / 1000, self.duration / MAX_SAMPLES)
        if not finest <= dt <= min(self.duration, 1000 * self.dt):
            raise InputError(f"dt: cannot resample {self.duration:g} s at {self.dt:g} s to {dt:g} s")
        if abs(dt / self.dt - 1) < 1e-9:
            return self
        return replace(self, acceleration=processing.resample(self.acceleration, self.dt, dt), dt=dt)

    def trimmed(self, *, start: float | None = None, end: float | None = None) -> "Motion":
        """The strong part, or else the part from `start` to `end` s. `start_time` and `end_time` say which.

        The strong part runs from 1 to 99 % of the integral of squared acceleration, with a 2 s fade added at
        each end. It is widened until the 5 % spectrum from 0.05 to 5 s is within 2 % of the whole record's.
        """
        if start is None and end is None:
            first, last = trimming.strong_part(self.acceleration, self.dt)
        else:
            start, end = start or 0.0, self.duration if end is None else end
            if not (start >= 0 and start + 2 * self.dt <= end < self.duration + self.dt / 2):
                raise InputError(f"trim: {start:g} to {end:g} s is not a part of 0 to {self.duration:g} s")
            first, last = round(start / self.dt), round(end / self.dt)
        if last - first + 1 == self.acceleration.size:
            return self
        kept = trimming.cut(self.acceleration, self.dt, first, last)
        return replace(self, acceleration=kept, start_time=self.start_time + first * self.dt)

    def filtered(
        self, *, low_cut: float | None = None, high_cut: float | None = None, order: int = 4, causal: bool = False
    ) -> "Motion":
        """Keep `low_cut` to `high_cut` Hz, by a Butterworth gain (1/√2 at a corner) with no phase shift.

        A `causal` filter has the same gain but shifts the phase, as an instrument does: nothing precedes its cause.
        """
        corners = [corner for corner in (low_cut, high_cut) if corner is not None]
        nyquist = 0.5 / self.dt
        if not corners or not (np.diff([0, *corners, nyquist * (1 + 1e-9)]) > 0).all():
            raise InputError(f"filter: give low_cut, high_cut or both, rising from 0 to {nyquist:g} Hz")
        if not order >= 1:
            raise InputError(f"filter: order must be 1 or more, not {order}")
        if causal and not (order in range(1, 21) and corners[-1] < nyquist):
            raise InputError(f"filter: a causal one needs a whole order up to 20, and corners below {nyquist:g} Hz")
        band_pass = processing.causal_band_pass if causal else processing.band_pass
        kept = band_pass(self.acceleration, self.dt, low_cut, high_cut, order)
        return replace(self, acceleration=kept)

    def baseline_corrected(self) -> "Motion":
        """Less the straight line that leaves the ground at rest, where it began, at the end."""
        return replace(self, acceleration=processing.less_baseline(self.acceleration))

    def fourier_spectrum(self) -> FourierSpectrum:
        transform = np.fft.rfft(self.acceleration) * self.dt
        frequencies = np.fft.rfftfreq(self.acceleration.size, self.dt).astype(np.float64)
        return FourierSpectrum(frequencies, np.abs(transform), np.angle(transform))

    def plot(self) -> "Figure":
        """Acceleration, velocity, displacement and Fourier amplitude. Save it with `.savefig(path)`."""
        return Motion._draw(self)

    def write_csv(self, path: str | os.PathLike[str]) -> None:
        """Time and acceleration, headed so that `read_record` needs no option to read them back."""
        heading = "acceleration (m/s2)" + (f" location={self.location}" if self.location else "")
        rows = zip(self.times.tolist(), self.acceleration.tolist(), strict=True)
        write_csv(path, ["time (s)", heading], rows)

    def write_opensees(self, path: str | os.PathLike[str]) -> None:
        """One value in m/s² a line, for `timeSeries("Path", tag, "-dt", dt, "-filePath", path)`."""
        write_text(path, "".join(f"{value:.10g}\n" for value in self.acceleration.tolist()))
