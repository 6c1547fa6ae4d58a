"""The design formulas in `rsc spectrum`."""

from collections.abc import Sequence

import numpy as np

from response_seismic_coeff.cli.spectra.options import Request
from response_seismic_coeff.cli.spectra.report import Entry, Report
from sdof import InelasticSpectrum, design
from sdof.design.residual import PRINTED_HARDENING
from sdof.oscillator.labels import spectrum_label


def add_design_spectra(report: Report, request: Request, motion_type: str, ground: str) -> None:
    case = motion_type, ground, request.periods
    for ductility in request.ductilities or [1.0]:
        entry = {
            "motion_type": motion_type,
            "ground": ground,
            "target_ductility": ductility,
            "periods": request.periods,
            "absolute_acceleration": design.nonlinear_acceleration(*case, ductility),
            "yield_coefficient": design.required_yield_coefficient(*case, ductility),
            "equal_energy_coefficient": design.equal_energy_coefficient(
                design.required_yield_coefficient(*case, 1), ductility
            ),
        }
        title = f"Yoshida's design spectra: Type {motion_type} (1996), ground {ground}, μ = {ductility:.4g}"
        report.add("design_spectra", title, entry)
    report.figures["design_spectra.png"] = lambda plots: plots.design_spectrum_figure(
        motion_type, ground, request.ductilities or [1.0]
    )


def add_pier(
    report: Report,
    request: Request,
    yield_displacement: float,
    ultimate_displacement: float,
    height: float | None = None,
) -> None:
    cases = [(ductility, model.hardening) for model in request.models for ductility in request.ductilities]
    allowable = design.allowable_ductility(yield_displacement, ultimate_displacement)
    entry: Entry = {
        "yield_displacement": yield_displacement,
        "ultimate_displacement": ultimate_displacement,
        "allowable_ductility": allowable,
        "hardening": np.array([hardening for _, hardening in cases]),
        "ductility": np.array([ductility for ductility, _ in cases]),
        "design_residual_ratio": np.array([design.design_residual_ratio(hardening) for _, hardening in cases]),
    }
    for formula in design.possible_residual_displacement, design.pier_residual_displacement:
        entry[formula.__name__] = np.array([formula(yield_displacement, *case) for case in cases])
    if height is not None:
        tilts = [design.residual_tilt(residual, height) for residual in entry["pier_residual_displacement"]]
        entry |= {"height": height, "residual_tilt": np.array(tilts)}
    report.add("pier", f"Pier after Kawashima: allowable ductility {allowable:.2f}", entry)
    low, high = PRINTED_HARDENING
    report.warnings += [
        f"Kawashima's design ratio is printed for hardening from {low:g} to {high:g}; "
        f"at {model.hardening:g} a safe-side bound is used"
        for model in request.models
        if not low <= model.hardening <= high
    ]


def add_structure_checks(report: Report, request: Request, cases: Sequence[tuple[Entry, InelasticSpectrum]]) -> None:
    """Each spectrum is at the structures' own periods, and comes with the keys that identify it."""
    for identity, spectrum in cases:
        checks = [
            design.bridge_residual_check(
                displacement, identity["target_ductility"], structure.height, hardening=spectrum.model.hardening
            )
            for structure, displacement in zip(request.structures, spectrum.yield_displacement, strict=True)
        ]
        entry = {
            **identity,
            "name": np.array([structure.name for structure in request.structures]),
            "periods": spectrum.periods,
            "height": np.array([structure.height for structure in request.structures]),
            "yield_coefficient": spectrum.yield_coefficient,
            "yield_displacement": spectrum.yield_displacement,
            "residual_displacement": np.array([check.residual_displacement for check in checks]),
            "allowable_displacement": np.array([check.allowable_displacement for check in checks]),
            "passed": spectrum.converged & [check.passed for check in checks],
            "collapsed": spectrum.collapsed,
            "converged": spectrum.converged,
            "peaks_after_record": spectrum.peaks_after_record,
        }
        report.add("structures", f"Highway-bridge residual check. {spectrum_label(spectrum)}", entry)
