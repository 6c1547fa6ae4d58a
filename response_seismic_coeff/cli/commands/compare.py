"""`rsc compare`: the static methods beside the dynamic run."""

import shutil
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from fem.results.vtu import write_time_series, write_vtu
from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.case_input import case_from_options
from response_seismic_coeff.cli.result_folder import result_folder, show_tables
from response_seismic_coeff.cli.terminal import note, progress_bars, warn
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.inputs.case_file.tables import inside
from response_seismic_coeff.methods import METHODS, with_needs
from response_seismic_coeff.methods.comparison import Comparison
from response_seismic_coeff.methods.comparison import compare as run_comparison
from response_seismic_coeff.report import csv_files
from response_seismic_coeff.report.comparison_tables import comparison_tables
from response_seismic_coeff.report.json_summaries import comparison_document
from response_seismic_coeff.report.warning_text import warning_lines
from response_seismic_coeff.report.words import Words
from sdof import InputError
from sdof.file_output import json_text, write_text

_FILES = ("summary.json", "report.html", "report.xlsx", "history.csv", *csv_files.RESULT_FILES)
_MOST_FRAMES = 5000

Methods = Annotated[str | None, Option(metavar="A,B", help=f"Some of {', '.join(METHODS)}. By default, all.")]
Folder = Annotated[Path, Option("--out", metavar="DIR", help="Folder for the result files.")]


def compare(
    case_file: options.CaseFile,
    methods: Methods = None,
    motion: options.MotionFile = None,
    scale: options.Scale = None,
    location: options.Location = None,
    component: options.Component = None,
    unit: options.Unit = None,
    dt: options.Dt = None,
    trim: options.Trim = None,
    frames: Annotated[
        float | None, Option(metavar="SECONDS", help="Keep the dynamic run's shape this often, for ParaView.")
    ] = None,
    reference: Annotated[bool, Option("--reference", help="Short for --solver reference.")] = False,
    solver: options.Solver = None,
    lang: options.Language = "en",
    json: options.Json = False,
    out: Folder = Path("rsc-compare"),
) -> None:
    """Run the static methods beside the full dynamic run, and write the report."""
    words, chosen = Words(lang), _chosen(methods)
    if (frames is not None or reference) and "dynamic" not in chosen:
        raise InputError("--frames and --reference are for the dynamic run, which --methods leaves out")
    if reference and solver not in (None, "reference"):
        raise InputError(f"--reference: is short for --solver reference, so it cannot go with --solver {solver}")
    case = case_from_options(
        case_file,
        motion,
        "reference" if reference else solver,
        scale=scale,
        location=location,
        component=component,
        unit=unit,
        dt=dt,
        trim=trim,
    )
    case = _with_frames(case, frames)
    if case.other_motions:
        note(f"note: only the case's first motion is compared: {case.motion.name}")
    folder = result_folder(out, "compare", _FILES, [case_file, motion])
    with inside(case_file), progress_bars() as report:
        comparison = run_comparison(case, chosen, progress=report)
        if "dynamic" in chosen and case.dynamic.solver != "compiled":
            ours = replace(case, dynamic=replace(case.dynamic, solver="compiled", frame_interval=None))
            comparison = replace(comparison, compiled=run_comparison(ours, ["dynamic"]).results.get("dynamic"))
    document = json_text(comparison_document(comparison))
    _show(comparison, document if json else None)
    with folder.writing() as draft:
        _write(draft, comparison, document, words)
    note(f"Wrote {out / 'report.html'}")
    raise Exit(3 if comparison.failures else 0)


def _chosen(methods: str | None) -> list[str]:
    chosen = list(METHODS) if methods is None else methods.replace(",", " ").split()
    if not chosen:
        raise InputError(f"--methods: needs at least one of {', '.join(METHODS)}")
    return list(with_needs(chosen))


def _with_frames(case: Case, frames: float | None) -> Case:
    if frames is None:
        return case
    with inside("--frames"):
        dynamic = replace(case.dynamic, frame_interval=frames)
    if case.motion.duration / frames > _MOST_FRAMES:
        raise InputError(f"--frames: {frames:g} s would make more than {_MOST_FRAMES} files")
    return replace(case, dynamic=dynamic)


def _show(comparison: Comparison, document: str | None) -> None:
    if document:
        print(document, flush=True)
    else:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
        show_tables(part for table in comparison_tables(comparison, Words()) for part in table.split(width))
    warn(warning_lines(comparison.results, Words()))
    for name, cause in comparison.failures.items():
        note(f"error: {name}: {cause}")


def _write(folder: Path, comparison: Comparison, document: str, words: Words) -> None:
    """The numbers go first, so that nothing which follows can cost the run."""
    results, dynamic = comparison.results, comparison.results.get("dynamic")
    write_text(folder / "summary.json", document)
    csv_files.write_results(folder, "method", results)
    if dynamic:
        csv_files.write_history(folder / "history.csv", dynamic)
    for name, result in results.items():
        write_vtu(folder / f"{name}.vtu", result)
    if dynamic and comparison.case.dynamic.frame_interval:
        write_time_series(folder / "dynamic.pvd", dynamic)

    from response_seismic_coeff.report.comparison_report import comparison_report
    from response_seismic_coeff.report.files import write_report

    write_report(folder, comparison_report(comparison, words), words)
