"""What `rsc spectrum` says of a set of records."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import sdof
from response_seismic_coeff.cli.spectra.options import Request
from response_seismic_coeff.cli.spectra.report import Report, identity
from sdof import design
from sdof.oscillator.labels import case_label


def add_statistics(report: Report, request: Request, by_record: Sequence[Sequence[Any]]) -> None:
    """`by_record` has the same cases for each record."""
    for case in zip(*by_record, strict=True):
        if len(case) > 1:
            _add_case(report, "statistics", case, {})
        for ground, spectra in (design.by_ground(case, request.grounds) if request.grounds else {}).items():
            if len(spectra) > 1:
                _add_case(report, "statistics_by_ground", spectra, {"ground": ground})
        if request.magnitudes:
            _add_regression(report, request, case)
    report.warnings += [
        f"ground {ground}: has only one record, so it gets no statistics"
        for ground in request.grounds
        if request.grounds.count(ground) == 1
    ]
    if len(request.models) > 1:
        curve = _add_curve(report, "residual_ratio_curve", by_record, {})
        report.figures["residual_ratio.png"] = lambda plots: plots.residual_ratio_figure(curve)
        for ground, records in (design.by_ground(by_record, request.grounds) if request.grounds else {}).items():
            _add_curve(report, "residual_ratio_curve_by_ground", records, {"ground": ground})


def _records_title(count: int, group: dict[str, str]) -> str:
    return f"{count} record{'s' * (count > 1)}" + (f" on ground {group['ground']}" if group else "")


def _case_identity(spectrum: Any) -> dict[str, Any]:
    return {key: value for key, value in identity(spectrum).items() if key != "record"}


def _add_case(report: Report, section: str, spectra: Sequence[Any], group: dict[str, str]) -> None:
    entry = {**group, **_case_identity(spectra[0]), "periods": spectra[0].periods}
    if isinstance(spectra[0], sdof.ElasticSpectrum):
        quantities = ["absolute_acceleration", "pseudo_acceleration", "displacement"]
    elif spectra[0].target_ductility is None:
        entry["yield_coefficient"] = float(spectra[0].yield_coefficient[0])
        quantities = ["ductility", "peak_displacement", "residual_ratio"]
    else:
        quantities = ["yield_coefficient", "peak_displacement", "residual_ratio"]
    lower = {}
    for quantity in quantities:
        statistics = design.spectrum_statistics(spectra, quantity)
        entry[f"mean_{quantity}"] = statistics.mean
        entry[f"mean_plus_deviation_{quantity}"] = statistics.mean_plus_deviation
        lower[f"mean_minus_deviation_{quantity}"] = statistics.mean_minus_deviation
    title = f"{_records_title(len(spectra), group)}: {case_label(spectra[0])}"
    report.add(section, title, {**entry, "count": statistics.count, **lower})
    if statistics.left_out.any() and not group:
        report.warnings.append(
            f"{case_label(spectra[0])}: the means leave out {statistics.left_out.sum()} flagged values"
        )


def _add_curve(
    report: Report, section: str, records: Sequence[Sequence[Any]], group: dict[str, str]
) -> design.ResidualRatioCurve:
    curve = design.residual_ratio_curve(spectrum for spectra in records for spectrum in spectra)
    keys = ("hardening", "mean", "deviation", "mean_plus_deviation", "count", "left_out", "mean_minus_deviation")
    title = f"Residual ratio over all periods of {_records_title(len(records), group)}"
    report.add(section, title, group | {key: getattr(curve, key) for key in keys})
    return curve


def _add_regression(report: Report, request: Request, spectra: Sequence[Any]) -> None:
    fit = design.residual_ratio_regression(spectra, request.magnitudes, request.distances)
    title = f"Residual ratio = A × 10^(B M) × (Δ + 30)^C: {case_label(spectra[0])}"
    report.add("residual_ratio_regression", title, _case_identity(spectra[0]) | asdict(fit))


def add_group_delay(report: Report, motions: Sequence[sdof.Motion]) -> None:
    found = sdof.group_delay_statistics(motions)
    entry = {
        "count": found.count,
        "slope_mean": found.slope_mean,
        "slope_deviation": found.slope_deviation,
        "shortest_period": found.bands[:, 0],
        "longest_period": found.bands[:, 1],
        "deviation_mean": found.deviation_mean,
        "deviation_deviation": found.deviation_deviation,
    }
    slope = f"Ktgr {found.slope_mean:.2f} ± {found.slope_deviation:.2f} s per decade"
    report.add("group_delay", f"Group delay of {found.count} records: {slope}", entry)
