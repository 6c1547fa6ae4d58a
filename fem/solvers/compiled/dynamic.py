"""The time history."""

import math
from collections.abc import Callable

import numpy as np

from fem.model.model import Model
from fem.results.response import Response, TimeHistory
from fem.solvers.compiled.run import Run, step_for
from fem.solvers.options import DynamicOptions
from sdof.motion.motion import Motion


def shake(
    model: Model, motion: Motion, options: DynamicOptions, progress: Callable[[float], None]
) -> tuple[Response, TimeHistory]:
    run, frames = Run(model, motion, step_for(model, options.dt)), []
    times = np.arange(0.0, motion.duration + 1e-9, options.frame_interval) if options.frame_interval else np.empty(0)
    steps = [math.ceil(time / run.step - 1e-6) for time in times]
    for step in steps:
        run.advance(step, progress)
        frames.append(run.displacements()[:, :2])
    run.advance(run.count - 1, progress)
    return run.finish(np.array(steps) * run.step, np.reshape(frames, (-1, *model.mesh.nodes.shape)))
