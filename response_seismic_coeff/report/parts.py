"""What the reports of a check and of a comparison share."""

from collections.abc import Iterable

from fem import Result
from response_seismic_coeff.case import Case
from response_seismic_coeff.report.document import Block, Picture, Text
from response_seismic_coeff.report.figures import structure
from response_seismic_coeff.report.words import Words


def model_pictures(case: Case, _: Words) -> list[Picture]:
    mesh = case.build_mesh()
    names = [structure.member_names(mesh, _)] if case.frame.members else []
    return [*names, structure.whole_mesh(mesh, case.site, _)]


def frame_period_of(results: Iterable[Result]) -> float | None:
    """The period at which the spectrum was read, for a method that reads it at one."""
    periods = (getattr(profile, "period", None) for result in results for profile in result.coefficients)
    return next(filter(None, periods), None)


def notes(case: Case, _: Words) -> Text:
    return Text([_.message(note) for note in case.notes if note not in case.warnings], "small")


def assumptions(case: Case, _: Words) -> list[Block]:
    lines = [
        _(
            "Plane strain, shaken horizontally by shear waves that travel straight up. Members follow their centre "
            "lines, with rigid joints and bilinear bending."
        ),
        _("Not modelled: liquefaction, slip and separation at walls and piles, vertical shaking, and 3D effects."),
    ]
    return [Text(lines, "list")]
