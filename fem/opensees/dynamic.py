"""The time history. This takes over the process's OpenSees domain."""

from collections.abc import Callable
from types import ModuleType

import numpy as np

from fem.analysis.model import Model
from fem.analysis.solver_output import Response, TimeHistory
from fem.analysis.stepping import DynamicOptions, StepControl
from fem.opensees.domain import Domain
from fem.opensees.inertia import add_base_dashpots, add_masses_and_damping
from fem.opensees.ladder import Ladder
from fem.opensees.recording import Recording
from sdof.errors import ConvergenceError
from sdof.motion.motion import Motion
from sdof.units import FloatArray

# At each node, on average, the tuned run leaves this share of a typical node's peak inertia force out of balance.
_UNBALANCE = 0.015


def dynamic_response(
    ops: ModuleType, model: Model, motion: Motion, options: DynamicOptions, progress: Callable[[float], None]
) -> tuple[Response, TimeHistory]:
    domain = Domain(ops, model)
    absorbing = model.base_absorbs(motion)
    domain.apply_self_weight()
    domain.switch_to_seismic_soil(free_base=absorbing)
    add_masses_and_damping(domain)
    if absorbing:
        add_base_dashpots(domain)
    series = domain.new_tag()
    ops.timeSeries("Path", series, "-dt", motion.dt, "-values", *motion.acceleration.tolist(), 0.0)
    ops.pattern("UniformExcitation", series, 1, "-accel", series)
    ladder = _start_transient(ops, model, motion, options)

    recording, control = Recording(domain), StepControl(motion, options)
    watched = [domain.tags[node] for node in model.tracked_nodes[:-1]]
    time, peak_time, peak_field = 0.0, 0.0, np.zeros_like(model.mesh.nodes)
    surface, frame_times = [0.0], []
    frames: list[FloatArray] = []
    while time < motion.duration - 1e-9:
        step = control.next_step(time)
        if not ladder.advance(ladder.time_step, step):
            raise ConvergenceError(
                f"the dynamic run did not converge past t = {ops.getTime():.4f} s of {motion.duration:.2f} s"
            )
        time += step
        ground = ops.getLoadFactor(series)
        accelerations = np.array([ops.nodeAccel(tag, 1) for tag in watched]) + ground
        control.observe(accelerations, step)
        surface.append(accelerations[-1])
        if recording.step(time):
            peak_time, peak_field = time, np.add([ops.nodeAccel(tag)[:2] for tag in domain.tags], (ground, 0))
        if options.frame_interval and time >= len(frames) * options.frame_interval - 1e-9:
            frame_times.append(time)
            frames.append(domain.displacements())
        progress(time / motion.duration)

    response = recording.finish()
    return response, TimeHistory(
        times=response.times,
        drift=response.sway @ model.drift_weights,
        peak_time=peak_time,
        accelerations=peak_field,
        free_field_acceleration=np.array(surface),
        free_field_displacement=response.sway[:, -2] - response.sway[:, -1],
        frame_times=np.array(frame_times),
        frames=np.reshape(frames, (-1, *model.mesh.nodes.shape)),
    )


def _start_transient(ops: ModuleType, model: Model, motion: Motion, options: DynamicOptions) -> Ladder:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    if options.solver == "reference":
        ops.numberer("RCM")
        ops.system("UmfPack")
        ladder = Ladder(ops)
    else:
        ops.numberer("Plain")
        ops.system("ProfileSPD")
        # A test on forces saves the iteration that a test on displacements spends on confirming.
        inertia = float(np.median(model.masses) * np.sqrt(len(model.masses))) * motion.peak_acceleration
        ladder = Ladder(ops, max(_UNBALANCE * inertia, 1e-5), correction=None)
    ladder.install()
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return ladder
