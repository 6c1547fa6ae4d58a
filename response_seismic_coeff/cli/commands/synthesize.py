"""`rsc synthesize`: a motion matched to a standard spectrum or the user's own."""

from pathlib import Path
from typing import Annotated

from typer import Option

import sdof
from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.commands.record import motion_summary, summary_rows, write_motion
from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.spectra.options import numbers
from response_seismic_coeff.cli.terminal import note, print_table, warn
from sdof.file_output import json_text, replacing

_DEFAULT_EDITION = 2012
_PROMISED_MISFIT = 0.1
_DRIFT = 0.1  # of the peak velocity


def synthesize(
    motion_type: Annotated[
        str | None, Option("--type", metavar="I|II|L1", help="Level 2 Type I or II, or Level 1.")
    ] = None,
    ground: Annotated[str | None, Option(metavar="I|II|III", help="Ground type.")] = None,
    edition: Annotated[
        int | None, Option(metavar="1996|2012", help="Edition of the spectrum; 2012 unless given.")
    ] = None,
    seed: Annotated[int | None, Option(help="The same seed always gives the same motion; 0 unless given.")] = None,
    duration: Annotated[float | None, Option(help="Length in s, from 15; 163.83 unless given.")] = None,
    zone_factor: Annotated[float | None, Option(help="Factor on the standard spectrum.")] = None,
    target: Annotated[
        Path | None, Option(metavar="FILE", help="Your own spectrum: period in s, and acceleration.")
    ] = None,
    target_unit: Annotated[
        str | None, Option(metavar="g|gal|m/s2", help="Unit of --target, where it does not say.")
    ] = None,
    phase_from: Annotated[
        Path | None, Option(metavar="FILE", help="Keep this record's phase instead of drawing one.")
    ] = None,
    delay_slope: Annotated[
        float | None, Option(metavar="KTGR", help="Group delay's slope in s per decade; 0 unless given.")
    ] = None,
    delay_deviation: Annotated[
        str | None, Option(metavar="S,...", help="Group delay's deviation in s: one for all bands, or six.")
    ] = None,
    component: options.Component = None,
    unit: options.Unit = None,
    dt: options.Dt = None,
    json: options.Json = False,
    out: options.Out = None,
    target_damping: Annotated[
        float | None, Option(help="Damping ratio of --target, where it does not say; 0.05 unless given.")
    ] = None,
) -> None:
    """Generate a motion whose spectrum is within 10 % of a design spectrum from 0.1 to 5 s."""
    if target is not None:
        _refuse("with --target", ground=ground, edition=edition, zone_factor=zone_factor)
        spectrum = sdof.read_spectrum(target, unit=target_unit, damping=target_damping)
        warn(spectrum.warnings)
    else:
        _refuse("without --target", target_unit=target_unit, target_damping=target_damping)
        if motion_type is None or ground is None:
            raise sdof.InputError("give --type I|II|L1 and --ground I|II|III, or a spectrum with --target")
        edition = _DEFAULT_EDITION if edition is None else edition
        zone_factor = 1.0 if zone_factor is None else zone_factor
        spectrum = sdof.TargetSpectrum.standard(motion_type, ground, edition=edition, zone_factor=zone_factor)

    if phase_from is not None:
        _refuse(
            "with --phase-from", seed=seed, duration=duration, delay_slope=delay_slope, delay_deviation=delay_deviation
        )
        motion = sdof.match_spectrum(sdof.read_record(phase_from, component=component, unit=unit, dt=dt), spectrum)
    else:
        _refuse("without --phase-from", component=component, unit=unit, dt=dt)
        if motion_type is None:
            raise sdof.InputError("--type: give I, II or L1, which picks the group-delay statistics")
        seed = seed or 0
        motion = sdof.synthesize(
            motion_type,
            target=spectrum,
            seed=seed,
            duration=duration,
            delay_slope=delay_slope or 0.0,
            delay_deviation=numbers("--delay-deviation", delay_deviation) or None,
        )

    misfit = sdof.spectrum_misfit(motion, spectrum)
    remarks = _matching_warnings(motion, misfit) if phase_from is not None else []
    warn(remarks)
    summary = {
        "type": motion_type,
        "ground": ground,
        "edition": edition,
        "zone_factor": zone_factor,
        "seed": seed,
        **motion_summary(motion),
        "matched_periods": spectrum.periods[[0, -1]],
        "damping": spectrum.damping,
        "warnings": [*spectrum.warnings, *remarks],
        "spectrum_misfit": misfit,
        "acceleration": motion.acceleration,
    }
    if out is not None:
        from sdof.plots.motion import match_figure

        with result_folder(out, "synthesize", inputs=[target, phase_from]).writing() as draft:
            write_motion(draft, motion, summary)
            with replacing(draft / "spectrum.png") as scratch:
                match_figure(motion, spectrum).savefig(scratch, dpi=130)
        note(f"Wrote {out}")
    if json:
        print(json_text(summary))
        return
    shortest, longest = spectrum.periods[[0, -1]]
    largest = f"{100 * misfit:.1f} % from {shortest:g} to {longest:g} s"
    rows = [("Edition", str(edition))] if edition else []
    rows += [*summary_rows(summary), ("Damping", f"{100 * spectrum.damping:g} %"), ("Largest misfit", largest)]
    print_table(motion.name, ["Quantity", "Value"], rows, labels=2)
    if out is None:
        note("Add --out DIR to save the motion.")


def _matching_warnings(motion: sdof.Motion, misfit: float) -> list[str]:
    warnings = []
    if misfit > _PROMISED_MISFIT:
        warnings.append(
            "the target is this record's own spectrum, so the record is only scaled; "
            f"between the target's points it strays by up to {100 * misfit:.0f} %"
        )
    if abs(motion.velocity[-1]) > _DRIFT * abs(motion.velocity).max():
        warnings.append("the record does not end at rest, so nor does the matched motion: correct its baseline first")
    return warnings


def _refuse(situation: str, **given: object) -> None:
    """An option that would have no effect is a mistake, not something to ignore."""
    for name, value in given.items():
        if value is not None:
            raise sdof.InputError(f"--{name.replace('_', '-')}: has no meaning {situation}")
