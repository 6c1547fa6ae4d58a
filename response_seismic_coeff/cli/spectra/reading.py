"""How `rsc spectrum` reads and filters its records."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import sdof
from response_seismic_coeff.cli.terminal import progress_bars
from sdof.records.directions import axis_names, direction_in

_HIGH_PASS_ORDER = 2


def read_motions(
    files: Sequence[Path], components: Sequence[str | None], unit: str | None, dt: float | None, high_pass: float | None
) -> list[sdof.Motion]:
    """Each component of each file. All are read before any is used, so that a bad file stops the run at once."""
    names, motions = Counter(file.name for file in files), []
    with progress_bars() as progress:
        for done, file in enumerate(files, 1):
            for component in components:
                motion = sdof.read_record(file, component=component, unit=unit, dt=dt)
                name = str(file) if names[file.name] > 1 else motion.name
                motions.append(replace(motion, name=f"{name} {component}" if len(components) > 1 else name))
            progress("Reading", done / len(files))
    return motions if high_pass is None else [_filtered(motion, high_pass) for motion in motions]


def _filtered(motion: sdof.Motion, corner: float) -> sdof.Motion:
    if not 0 < corner < 0.5 / motion.dt:
        raise sdof.InputError(f"--high-pass: must be between 0 and {0.5 / motion.dt:g} Hz for {motion.name}")
    return motion.filtered(low_cut=corner, order=_HIGH_PASS_ORDER, causal=True)


def horizontal_pair(motions: Sequence[sdof.Motion]) -> tuple[sdof.Motion, sdof.Motion]:
    if len(motions) != 2:
        raise sdof.InputError("--rotd: needs two FILEs, or one FILE and two components, as in --component NS,EW")
    first, second = motions
    directions = [direction_in(motion.component)[:2] or "".join(axis_names(motion.component)) for motion in motions]
    if "UD" in directions:
        raise sdof.InputError(f"--rotd: {motions[directions.index('UD')].name} is vertical; give two horizontals")
    if (
        directions[0] and directions[0] == directions[1]
    ) or first.acceleration.tolist() == second.acceleration.tolist():
        raise sdof.InputError("--rotd: both components are in one direction; give two at right angles")
    return first, second
