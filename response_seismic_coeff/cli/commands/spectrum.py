"""`rsc spectrum`: spectra of records, design spectra and residual displacement checks."""

from collections.abc import Sized
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.spectra import design as spectrum_design
from response_seismic_coeff.cli.spectra import options as spectrum_options
from response_seismic_coeff.cli.spectra import records as spectrum_records
from response_seismic_coeff.cli.spectra.options import numbers
from response_seismic_coeff.cli.spectra.reading import horizontal_pair, read_motions
from response_seismic_coeff.cli.spectra.report import Report
from response_seismic_coeff.cli.spectra.statistics import add_group_delay
from sdof import InputError
from sdof.design import allowable_ductility


def spectrum(
    files: Annotated[list[Path] | None, Argument(metavar="[FILE]...", help="One record or many.")] = None,
    periods: spectrum_options.Periods = None,
    damping: Annotated[float, Option(metavar="H", help="Damping ratio.")] = 0.05,
    ductility: spectrum_options.Ductility = None,
    yield_coefficient: spectrum_options.YieldCoefficient = None,
    model: Annotated[str | None, Option(metavar="bilinear|takeda", help="Hysteresis; bilinear by default.")] = None,
    hardening: spectrum_options.Hardening = None,
    unloading_exponent: Annotated[float | None, Option(help="Of the Takeda model; 0.5 by default.")] = None,
    structure: spectrum_options.Structures = None,
    pier: spectrum_options.Pier = None,
    motion_type: Annotated[str | None, Option("--type", metavar="I|II", help="Add Yoshida's design spectra.")] = None,
    ground: Annotated[str | None, Option(metavar="I|II|III", help="Ground type, with --type.")] = None,
    history: Annotated[bool, Option("--history", help="Write each oscillator's history and loop to --out.")] = False,
    tolerance: Annotated[float, Option(help="Relative accuracy of strength and ductility.")] = 0.01,
    threads: Annotated[int | None, Option(help="Threads to use; every core by default.")] = None,
    component: options.Component = None,
    unit: options.Unit = None,
    dt: options.Dt = None,
    json: options.Json = False,
    out: options.Out = None,
    high_pass: spectrum_options.HighPass = None,
    rotd: spectrum_options.Rotd = False,
    grounds: spectrum_options.Grounds = None,
    magnitudes: spectrum_options.Magnitudes = None,
    distances: spectrum_options.Distances = None,
    group_delay: spectrum_options.GroupDelay = False,
) -> None:
    """Elastic, constant-ductility and constant-strength spectra, with the design formulas."""
    ductilities = list(dict.fromkeys(numbers("--ductility", ductility)))
    pier_displacements = numbers("--pier", pier)
    if pier_displacements and len(pier_displacements) not in (2, 3):
        raise InputError(
            f"--pier: needs the yield and the ultimate displacement in m, and may add the height; not {pier!r}"
        )
    if pier_displacements and not ductilities:
        ductilities = [allowable_ductility(*pier_displacements[:2])]
    request = spectrum_options.Request(
        periods=spectrum_options.period_list(periods, design=motion_type is not None),
        damping=damping,
        ductilities=ductilities,
        yield_coefficients=list(dict.fromkeys(numbers("--yield-coefficient", yield_coefficient))),
        models=spectrum_options.model_list(model, hardening, unloading_exponent),
        structures=[spectrum_options.parse_structure(text) for text in structure or []],
        tolerance=tolerance,
        threads=threads,
        grounds=[] if grounds is None else [each.strip().upper() for each in grounds.split(",")],
        magnitudes=numbers("--magnitudes", magnitudes),
        distances=numbers("--distances", distances),
    )
    inelastic = bool(ductilities or request.yield_coefficients)
    shaped = model is not None or hardening is not None or unloading_exponent is not None
    by_record: dict[str, Sized] = {
        "--grounds": request.grounds,
        "--magnitudes": request.magnitudes,
        "--distances": request.distances,
    }
    for option, values in by_record.items():
        if len(values) > 0 and len(values) != len(files or []):
            raise InputError(f"{option}: needs one for each of the {len(files or [])} FILEs, not {len(values)}")
    for refused, message in [
        (not (files or motion_type or pier), "give a record FILE, or --type and --ground, or --pier"),
        (ductilities and request.yield_coefficients, "--yield-coefficient: cannot go with --ductility or --pier"),
        (shaped and not inelastic, "--model and --hardening: need --ductility or --yield-coefficient"),
        (shaped and not (files or pier), "--model and --hardening: need a record FILE or --pier"),
        (request.yield_coefficients and not files, "--yield-coefficient: needs a record FILE"),
        (structure and not (files and ductilities), "--structure: needs a record FILE and --ductility"),
        (history and not (files and out), "--history: needs a FILE and --out"),
        (
            (rotd or group_delay or high_pass is not None) and not files,
            "--rotd, --group-delay and --high-pass: need a FILE",
        ),
        (rotd and (inelastic or grounds), "--rotd: is for elastic spectra of one station"),
        ((magnitudes is None) != (distances is None), "--magnitudes and --distances: must be given together"),
        (magnitudes and not ductilities, "--magnitudes and --distances: need --ductility"),
        ((motion_type is None) != (ground is None), "--type and --ground: must be given together"),
        (motion_type and damping != 0.05, "--damping: Yoshida's design spectra hold at 0.05 only"),
    ]:
        if refused:
            raise InputError(message)

    report = Report()
    if motion_type is not None and ground is not None:
        spectrum_design.add_design_spectra(report, request, motion_type, ground)
    if pier_displacements:
        spectrum_design.add_pier(report, request, *pier_displacements)
    if files:
        components = component.split(",") if rotd and component and len(files) == 1 else None
        motions = read_motions(files, components or [component], unit, dt, high_pass)
        if rotd:
            spectrum_records.add_rotated(report, request, *horizontal_pair(motions))
        spectrum_records.add_records(report, request, motions, history=history)
        if group_delay:
            add_group_delay(report, motions)
        report.settings = {} if high_pass is None else {"high_pass": high_pass}
    if out is not None:
        report.write(out, inputs=files or [])
    report.show(as_json=json)
