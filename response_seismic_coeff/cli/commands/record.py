"""`rsc record`: what a record holds."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from typer import Argument, Option

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.terminal import note, print_table
from sdof import InputError, Motion, group_delay
from sdof.file_output import json_text, replacing, write_text
from sdof.records.read import read_with_format
from sdof.units import GAL

_MOTION_FILES = ("motion.csv", "motion_opensees.txt", "motion.png", "summary.json")


def record(
    file: Annotated[Path, Argument(metavar="FILE", help="A record, or an archive of records.")],
    component: options.Component = None,
    unit: options.Unit = None,
    dt: options.Dt = None,
    trim: Annotated[bool, Option("--trim", help="Keep only the strong part.")] = False,
    json: options.Json = False,
    out: options.Out = None,
) -> None:
    """Say what a record holds, and with --out write it as CSV, for OpenSees and as a plot."""
    motion, file_format = read_with_format(file, component, unit, dt)
    delay = _group_delay(motion)  # Of the whole record: a cut changes it.
    if trim:
        motion = motion.trimmed()
    summary = {"format": file_format, **motion_summary(motion), "group_delay": delay}
    if out is not None:
        with result_folder(out, "record", inputs=[file]).writing() as draft:
            write_motion(draft, motion, summary)
        note(f"Wrote {out}")
    if json:
        print(json_text(summary))
        return
    rows = [
        ("Format", file_format),
        ("Component", motion.component or "not given"),
        ("Sensor position", motion.location or "not given"),
    ]
    print_table(motion.name, ["Quantity", "Value"], rows + summary_rows(summary), labels=2)
    if delay:
        bands = zip(delay["bands"], delay["mean"], delay["deviation"], strict=True)
        print_table(
            f"Group delay: Ktgr {delay['slope']:.2f} s per decade",
            ["Periods (s)", "Mean (s)", "Deviation (s)"],
            [(f"{low:g} to {high:g}", f"{mean:.2f}", f"{spread:.2f}") for (low, high), mean, spread in bands],
        )


def _group_delay(motion: Motion) -> dict[str, Any] | None:
    try:
        return asdict(group_delay(motion))
    except InputError:
        return None  # A coarse or constant record is still a record.


def motion_summary(motion: Motion) -> dict[str, Any]:
    return {
        "name": motion.name,
        "component": motion.component or None,
        "location": motion.location,
        "dt": motion.dt,
        "samples": motion.acceleration.size,
        "duration": motion.duration,
        "start_time": motion.start_time,
        "end_time": motion.end_time,
        "peak_acceleration": motion.peak_acceleration,
        "peak_time": motion.start_time + float(np.abs(motion.acceleration).argmax()) * motion.dt,
        "peak_velocity": float(np.abs(motion.velocity).max()),
    }


def summary_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    return [
        ("Time step", f"{summary['dt']:g} s"),
        ("Samples", str(summary["samples"])),
        ("Times", f"{summary['start_time']:g} to {summary['end_time']:g} s"),
        ("Peak acceleration", f"{summary['peak_acceleration'] / GAL:.3f} gal at {summary['peak_time']:g} s"),
        ("Peak velocity, unfiltered", f"{summary['peak_velocity'] * 1000:.1f} mm/s"),
    ]


def write_motion(out: Path, motion: Motion, summary: dict[str, Any]) -> None:
    table, series, picture, document = [out / name for name in _MOTION_FILES]
    figure = motion.plot()
    motion.write_csv(table)
    motion.write_opensees(series)
    with replacing(picture) as scratch:
        figure.savefig(scratch, dpi=130)
    write_text(document, json_text(summary))
