"""The full history of one inelastic oscillator."""

import math
from dataclasses import dataclass

import numpy as np

from sdof.motion.motion import Motion
from sdof.oscillator import arguments
from sdof.oscillator.hysteresis import Bilinear, Hysteresis, check_model
from sdof.oscillator.inelastic_result import spectrum_from_outputs
from sdof.oscillator.sweep import Sweep
from sdof.units import GRAVITY, FloatArray


@dataclass(frozen=True, eq=False)
class OscillatorResponse:
    """Histories every `dt`, which divides the record's step, and the values of an `InelasticSpectrum`.

    `force` is the restoring force per unit mass, in m/s². After a collapse the histories stop. `converged`
    is False then, and when free vibration never dies, which leaves the residual and the energy unsettled.
    """

    period: float
    yield_coefficient: float
    model: Hysteresis
    damping: float
    dt: float
    displacement: FloatArray
    velocity: FloatArray
    absolute_acceleration: FloatArray
    force: FloatArray
    yield_displacement: float
    peak_displacement: float
    ductility: float
    hysteretic_energy: float
    residual_displacement: float
    residual_ratio: float
    collapsed: bool
    converged: bool
    peaks_after_record: bool

    @property
    def times(self) -> FloatArray:
        return np.arange(self.displacement.size, dtype=np.float64) * self.dt


def oscillator_response(
    motion: Motion,
    period: float,
    yield_coefficient: float,
    *,
    model: Hysteresis = Bilinear(),  # noqa: B008 (frozen)
    damping: float = 0.05,
    tolerance: float = 0.001,
) -> OscillatorResponse:
    """The response, from rest, of an oscillator whose yield force is `yield_coefficient` times its weight."""
    arguments.check_motion(motion)
    check_model(model)
    periods = arguments.checked_periods(arguments.checked_number("period", period), "period")
    coefficient = arguments.checked_number("yield_coefficient", yield_coefficient)
    ground, damping = motion.peak_acceleration, arguments.checked_damping(damping)
    strengths = arguments.checked_positive("yield_coefficient", coefficient) * GRAVITY / ground
    sweep = Sweep(motion, periods, damping, arguments.checked_tolerance(tolerance), threads=1)
    rung = max(sweep.rungs(model, strengths).item(), 0)

    omega, dt = 2 * math.pi / float(period), motion.dt / 2**rung
    history = np.empty(((motion.acceleration.size - 1) * 2**rung + 1, 3))
    outputs = sweep.respond(model, strengths, np.array([rung]), history)
    summary = spectrum_from_outputs(motion, model, damping, None, periods, strengths, outputs)

    history[0] = 0  # A central difference does not see that the start is from rest.
    fallen = np.flatnonzero(np.abs(history[:, 0]) >= model.collapse_ductility * strengths[0])
    displacement, velocity, force = history[: fallen[0] + 1 if fallen.size else None].T
    return OscillatorResponse(
        period=float(period),
        yield_coefficient=coefficient,
        model=model,
        damping=damping,
        dt=dt,
        displacement=displacement * (ground / omega**2),
        velocity=velocity * (ground / omega),
        absolute_acceleration=-ground * (force + 2 * damping * velocity),
        force=force * ground,
        yield_displacement=summary.yield_displacement.item(),
        peak_displacement=summary.peak_displacement.item(),
        ductility=summary.ductility.item(),
        hysteretic_energy=summary.hysteretic_energy.item(),
        residual_displacement=summary.residual_displacement.item(),
        residual_ratio=summary.residual_ratio.item(),
        collapsed=summary.collapsed.item(),
        converged=summary.converged.item(),
        peaks_after_record=summary.peaks_after_record.item(),
    )
