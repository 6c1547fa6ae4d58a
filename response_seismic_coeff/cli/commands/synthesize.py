"""`rsc synthesize`: a motion matched to a standard spectrum or the user's own."""

from pathlib import Path
from typing import Annotated

from typer import Option

import sdof
from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.commands.record import motion_summary, summary_rows, write_motion
from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.terminal import note, print_table, warn
from sdof.file_output import json_text, replacing

_DEFAULT_EDITION = 2012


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
        _refuse("with --phase-from", seed=seed, duration=duration)
        motion = sdof.match_spectrum(sdof.read_record(phase_from, component=component, unit=unit, dt=dt), spectrum)
    else:
        _refuse("without --phase-from", component=component, unit=unit, dt=dt)
        if motion_type is None:
            raise sdof.InputError("--type: give I, II or L1, which picks the group-delay statistics")
        seed = seed or 0
        motion = sdof.synthesize(motion_type, target=spectrum, seed=seed, duration=duration)

    summary = {
        "type": motion_type,
        "ground": ground,
        "edition": edition,
        "zone_factor": zone_factor,
        "seed": seed,
        **motion_summary(motion),
        "matched_periods": spectrum.periods[[0, -1]],
        "damping": spectrum.damping,
        "warnings": list(spectrum.warnings),
        "spectrum_misfit": sdof.spectrum_misfit(motion, spectrum),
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
    misfit = f"{100 * summary['spectrum_misfit']:.1f} % from {shortest:g} to {longest:g} s"
    rows = [("Edition", str(edition))] if edition else []
    rows += [*summary_rows(summary), ("Damping", f"{100 * spectrum.damping:g} %"), ("Largest misfit", misfit)]
    print_table(motion.name, ["Quantity", "Value"], rows, labels=2)
    if out is None:
        note("Add --out DIR to save the motion.")


def _refuse(situation: str, **given: object) -> None:
    """An option that would have no effect is a mistake, not something to ignore."""
    for name, value in given.items():
        if value is not None:
            raise sdof.InputError(f"--{name.replace('_', '-')}: has no meaning {situation}")
