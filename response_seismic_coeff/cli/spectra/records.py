"""The spectra of records in `rsc spectrum`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import sdof
from response_seismic_coeff.cli.spectra.design import add_structure_checks
from response_seismic_coeff.cli.spectra.options import Request
from response_seismic_coeff.cli.spectra.report import Entry, Report
from response_seismic_coeff.cli.terminal import progress_bars
from sdof import design
from sdof.oscillator.inelastic_result import TARGET_TOLERANCE
from sdof.oscillator.labels import case_label, spectrum_label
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
_MOST_PRINTED = 3  # records; of more, only the statistics are printed
_MOST_TRIPARTITE = 10  # curves
_MOST_HISTORIES = 20


def _spectra(request: Request, motion: sdof.Motion, periods: FloatArray) -> list[Any]:
    shared: dict[str, Any] = {"damping": request.damping, "tolerance": request.tolerance, "threads": request.threads}
    if request.ductilities:
        return sdof.constant_ductility_spectra(motion, periods, request.ductilities, models=request.models, **shared)
    return [
        sdof.constant_strength_spectrum(motion, periods, coefficient, model=model, **shared)
        for model in request.models
        for coefficient in request.yield_coefficients
    ]


def _identity(spectrum: Any) -> Entry:
    identity = {"record": spectrum.motion_name, "damping": spectrum.damping}
    if isinstance(spectrum, sdof.ElasticSpectrum):
        return identity
    model = {"model": type(spectrum.model).__name__.lower(), **vars(spectrum.model)}
    return {**identity, **model, "target_ductility": spectrum.target_ductility}


def _add_spectrum(report: Report, spectrum: Any, elastic: sdof.ElasticSpectrum, printed: bool) -> None:
    keys = ("periods", *(_ELASTIC if spectrum is elastic else _INELASTIC), "peaks_after_record")
    entry = _identity(spectrum) | {key: getattr(spectrum, key) for key in keys}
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


def _add_statistics(report: Report, spectra: Sequence[Any]) -> None:
    """Of one case over all records."""
    entry = {**_identity(spectra[0]), "periods": spectra[0].periods}
    del entry["record"]
    if isinstance(spectra[0], sdof.ElasticSpectrum):
        quantities = ["absolute_acceleration", "pseudo_acceleration", "displacement"]
    elif spectra[0].target_ductility is None:
        entry["yield_coefficient"] = float(spectra[0].yield_coefficient[0])
        quantities = ["ductility", "peak_displacement", "residual_ratio"]
    else:
        quantities = ["yield_coefficient", "peak_displacement", "residual_ratio"]
    for quantity in quantities:
        statistics = design.spectrum_statistics(spectra, quantity)
        entry[f"mean_{quantity}"] = statistics.mean
        entry[f"mean_plus_deviation_{quantity}"] = statistics.mean_plus_deviation
    entry["count"] = statistics.count
    report.add("statistics", f"{len(spectra)} records: {case_label(spectra[0])}", entry)
    if statistics.left_out.any():
        report.warnings.append(
            f"{case_label(spectra[0])}: the means leave out {statistics.left_out.sum()} flagged values"
        )


def _add_histories(report: Report, request: Request, motion: sdof.Motion, spectra: Sequence[Any]) -> None:
    """Numbered as the rows of spectra.csv."""
    for spectrum in spectra:
        for period, coefficient in zip(spectrum.periods, spectrum.yield_coefficient, strict=True):
            response = sdof.oscillator_response(
                motion, period, coefficient, model=spectrum.model, damping=request.damping
            )
            name = f"history_{len(report.histories) + 1}"
            keys = ("times", "displacement", "velocity", "absolute_acceleration", "force")
            report.histories[name] = {key: getattr(response, key) for key in keys}
            report.figures[f"{name}.png"] = partial(lambda response, plots: plots.history_figure(response), response)


def add_records(
    report: Report,
    request: Request,
    files: Sequence[Path],
    component: str | None,
    unit: str | None,
    dt: float | None,
    *,
    history: bool,
) -> None:
    oscillators = len(request.models) * len(request.ductilities + request.yield_coefficients) * request.periods.size
    if history and oscillators * len(files) > _MOST_HISTORIES:
        raise sdof.InputError(f"--history: writes at most {_MOST_HISTORIES} oscillators; name a few with --periods")
    names = Counter(file.name for file in files)
    by_record, checked = [], []
    with progress_bars() as progress:
        # All are read first, so that a bad file stops the run at once.
        motions = []
        for file in files:
            motion = sdof.read_record(file, component=component, unit=unit, dt=dt)
            motions.append(replace(motion, name=str(file)) if names[file.name] > 1 else motion)
            progress("Reading", len(motions) / len(files))
        for motion in motions:
            elastic = sdof.elastic_spectrum(motion, request.periods, request.damping, threads=request.threads)
            spectra = _spectra(request, motion, request.periods) or [elastic]
            by_record.append(spectra)
            for spectrum in spectra:
                _add_spectrum(report, spectrum, elastic, printed=len(files) <= _MOST_PRINTED)
            if request.structures:
                checked += _spectra(request, motion, np.array([each.period for each in request.structures]))
            if history:
                _add_histories(report, request, motion, spectra)
            progress("Spectra", len(by_record) / len(files))

    every = [spectrum for spectra in by_record for spectrum in spectra]
    report.figures["spectra.png"] = lambda plots: plots.spectrum_figure(every)
    if request.ductilities and len(every) <= _MOST_TRIPARTITE:
        report.figures["tripartite.png"] = lambda plots: plots.tripartite_figure(every, structures=request.structures)
    if len(files) > 1:
        for case in zip(*by_record, strict=True):
            _add_statistics(report, case)
    if len(request.models) > 1:
        curve = design.residual_ratio_curve(every)
        keys = ("hardening", "mean", "deviation", "mean_plus_deviation", "count", "left_out")
        title = "Residual ratio over all records and periods"
        report.add("residual_ratio_curve", title, {key: getattr(curve, key) for key in keys})
        report.figures["residual_ratio.png"] = lambda plots: plots.residual_ratio_figure(curve)
    add_structure_checks(report, request, [(_identity(spectrum), spectrum) for spectrum in checked])
