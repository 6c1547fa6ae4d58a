"""`rsc spectrum`: spectra of records, design spectra and residual displacement checks."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.spectra import design as spectrum_design
from response_seismic_coeff.cli.spectra import options as spectrum_options
from response_seismic_coeff.cli.spectra import records as spectrum_records
from response_seismic_coeff.cli.spectra.options import numbers
from response_seismic_coeff.cli.spectra.report import Report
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
) -> None:
    """Elastic, constant-ductility and constant-strength spectra, with the design formulas."""
    ductilities = list(dict.fromkeys(numbers("--ductility", ductility)))
    pier_displacements = numbers("--pier", pier)
    if pier_displacements and len(pier_displacements) != 2:
        raise InputError(f"--pier: needs the yield and the ultimate displacement in m, not {pier!r}")
    if pier_displacements and not ductilities:
        ductilities = [allowable_ductility(*pier_displacements)]
    request = spectrum_options.Request(
        periods=spectrum_options.period_list(periods, design=motion_type is not None),
        damping=damping,
        ductilities=ductilities,
        yield_coefficients=list(dict.fromkeys(numbers("--yield-coefficient", yield_coefficient))),
        models=spectrum_options.model_list(model, hardening, unloading_exponent),
        structures=[spectrum_options.parse_structure(text) for text in structure or []],
        tolerance=tolerance,
        threads=threads,
    )
    inelastic = bool(ductilities or request.yield_coefficients)
    shaped = model is not None or hardening is not None or unloading_exponent is not None
    for refused, message in [
        (not (files or motion_type or pier), "give a record FILE, or --type and --ground, or --pier"),
        (ductilities and request.yield_coefficients, "--yield-coefficient: cannot go with --ductility or --pier"),
        (shaped and not inelastic, "--model and --hardening: need --ductility or --yield-coefficient"),
        (shaped and not (files or pier), "--model and --hardening: need a record FILE or --pier"),
        (request.yield_coefficients and not files, "--yield-coefficient: needs a record FILE"),
        (structure and not (files and ductilities), "--structure: needs a record FILE and --ductility"),
        (
            history and not (files and inelastic and out),
            "--history: needs a FILE, --out, and --ductility or --yield-coefficient",
        ),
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
        spectrum_records.add_records(report, request, files, component, unit, dt, history=history)
    if out is not None:
        report.write(out, inputs=files or [])
    report.show(as_json=json)
