"""The spectra of records in `rsc spectrum`."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

import sdof
from response_seismic_coeff.cli.spectra.design import add_structure_checks
from response_seismic_coeff.cli.spectra.options import Request
from response_seismic_coeff.cli.spectra.report import Report, identity
from response_seismic_coeff.cli.spectra.statistics import add_statistics
from response_seismic_coeff.cli.terminal import progress_bars
from sdof import design
from sdof.oscillator.inelastic_result import TARGET_TOLERANCE
from sdof.oscillator.labels import spectrum_label
from sdof.units import FloatArray

_ELASTIC = ("displacement", "velocity", "pseudo_velocity", "pseudo_acceleration", "absolute_acceleration")
_INELASTIC = (
    "yield_coefficient",
    "yield_displacement",
    "peak_displacement",
    "absolute_acceleration",
    "ductility",
    "hysteretic_energy",
    "residual_displacement",
    "residual_ratio",
    "collapsed",
    "converged",
)
_ROTATED = ("periods", "rotd50", "rotd100", "rotd100_angle")
_MOST_PRINTED = 3  # records; of more, only the statistics are printed
_MOST_TRIPARTITE = 10  # curves
_MOST_HISTORIES = 20


def _spectra(
    request: Request, motions: Sequence[sdof.Motion], periods: FloatArray, progress: Callable[[float], None]
) -> list[Any]:
    """The inelastic ones, record by record."""
    shared: dict[str, Any] = {"damping": request.damping, "tolerance": request.tolerance, "threads": request.threads}
    if request.ductilities:
        return sdof.constant_ductility_spectra(
            motions, periods, request.ductilities, models=request.models, progress=progress, **shared
        )
    spectra = []
    for done, motion in enumerate(motions, 1):
        spectra += [
            sdof.constant_strength_spectrum(motion, periods, coefficient, model=model, **shared)
            for model in request.models
            for coefficient in request.yield_coefficients
        ]
        progress(done / len(motions))
    return spectra


def _add_spectrum(report: Report, spectrum: Any, elastic: sdof.ElasticSpectrum, printed: bool) -> None:
    keys = ("periods", *(_ELASTIC if spectrum is elastic else _INELASTIC), "peaks_after_record")
    entry = identity(spectrum) | {key: getattr(spectrum, key) for key in keys}
    if target := entry.get("target_ductility"):
        coefficient = elastic.pseudo_acceleration / sdof.GRAVITY
        entry["equal_energy_coefficient"] = design.equal_energy_coefficient(coefficient, target)
    report.add("spectra", spectrum_label(spectrum) if printed else None, entry)

    flags = {"the record ends before the response peaks (add zeros to it)": spectrum.peaks_after_record}
    if spectrum is not elastic:
        flags = {words: flag & ~spectrum.collapsed for words, flag in flags.items()}
        flags["collapse"] = spectrum.collapsed
        flags["no convergence"] = ~spectrum.converged & ~spectrum.collapsed
    if target:
        flags["the ductility jumps past its target"] = spectrum.converged & (
            spectrum.ductility > (1 + TARGET_TOLERANCE) * target
        )
    for words, flag in flags.items():
        if flag.any():
            where = spectrum.periods[flag]
            span = (
                f"{where.size} periods from {where.min():.3g} to {where.max():.3g}"
                if where.size > 1
                else f"{where[0]:.3g}"
            )
            report.warnings.append(f"{spectrum_label(spectrum)}: {words} at {span} s")


def _add_histories(report: Report, motion: sdof.Motion, spectrum: Any) -> None:
    """Numbered as the rows of spectra.csv."""
    for index, period in enumerate(spectrum.periods):
        response: sdof.ElasticResponse | sdof.OscillatorResponse
        if isinstance(spectrum, sdof.ElasticSpectrum):
            response = sdof.elastic_response(motion, period, spectrum.damping)
        else:
            coefficient = spectrum.yield_coefficient[index]
            response = sdof.oscillator_response(
                motion, period, coefficient, model=spectrum.model, damping=spectrum.damping
            )
        name = f"history_{len(report.histories) + 1}"
        keys = ("times", "displacement", "velocity", "absolute_acceleration", "force")
        report.histories[name] = {key: getattr(response, key) for key in keys}
        report.figures[f"{name}.png"] = partial(lambda response, plots: plots.history_figure(response), response)


def add_records(report: Report, request: Request, motions: Sequence[sdof.Motion], *, history: bool) -> None:
    cases = max(len(request.models) * len(request.ductilities + request.yield_coefficients), 1)
    if history and cases * request.periods.size * len(motions) > _MOST_HISTORIES:
        raise sdof.InputError(f"--history: writes at most {_MOST_HISTORIES} oscillators; name a few with --periods")
    with progress_bars() as progress:
        inelastic = _spectra(request, motions, request.periods, partial(progress, "Spectra"))
    by_record = []
    for index, motion in enumerate(motions):
        elastic = sdof.elastic_spectrum(motion, request.periods, request.damping, threads=request.threads)
        by_record.append(inelastic[index * cases : (index + 1) * cases] or [elastic])
        for spectrum in by_record[-1]:
            _add_spectrum(report, spectrum, elastic, printed=len(motions) <= _MOST_PRINTED)
            if history:
                _add_histories(report, motion, spectrum)

    every = [spectrum for spectra in by_record for spectrum in spectra]
    if request.periods.any():
        report.figures["spectra.png"] = lambda plots: plots.spectrum_figure(every)
    if request.ductilities and len(every) <= _MOST_TRIPARTITE:
        report.figures["tripartite.png"] = lambda plots: plots.tripartite_figure(every, structures=request.structures)
    add_statistics(report, request, by_record)
    if request.structures:
        checked = _spectra(request, motions, np.array([each.period for each in request.structures]), lambda _: None)
        add_structure_checks(report, request, [(identity(spectrum), spectrum) for spectrum in checked])


def add_rotated(report: Report, request: Request, first: sdof.Motion, second: sdof.Motion) -> None:
    rotated = sdof.rotated_spectrum(first, second, request.periods, request.damping)
    entry = identity(rotated) | {key: getattr(rotated, key) for key in _ROTATED}
    report.add("rotd", f"{rotated.motion_name}: pseudo-acceleration, h = {100 * request.damping:g} %", entry)
    if first.acceleration.size != second.acceleration.size:
        report.warnings.append(
            f"RotD: the components last {first.duration:g} and {second.duration:g} s, and are taken to start together"
        )
    if request.periods.any():
        components = [sdof.elastic_spectrum(each, request.periods, request.damping) for each in (first, second)]
        report.figures["rotd.png"] = lambda plots: plots.rotated_spectrum_figure(rotated, components)
