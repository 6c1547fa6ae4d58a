"""The study file: cases crossed with parameter values, motions and scales."""

import itertools
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from fem.notices import Notice
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.inputs.case_file import FORMAT_VERSION as CASE_FORMAT_VERSION
from response_seismic_coeff.inputs.case_file import CaseTable, build_case
from response_seismic_coeff.inputs.case_file.motion import MotionTable, relative_path
from response_seismic_coeff.inputs.case_file.plausibility.ranges import check_ranges
from response_seismic_coeff.inputs.case_file.tables import TomlTable, inside, read_toml, validated
from response_seismic_coeff.methods import METHODS, with_needs
from response_seismic_coeff.study.parameters import parameter_values, steps, with_parameters
from sdof import InputError, Motion

FORMAT_VERSION = 1
MAX_RUNS = 10_000


@dataclass(frozen=True, eq=False)
class StudyCase:
    """One combination of a case file, parameter values, a motion and one of the study's scales."""

    case: Case
    file: str
    parameters: Mapping[str, Any]
    scale: float

    @property
    def label(self) -> str:
        return Notice("combination", parts=[self.case.name, *_assignments(self.parameters), self.case.motion.name])


@dataclass(frozen=True, eq=False)
class Study:
    """`methods` are in the order of METHODS, and include `dynamic` wherever they include `snapshot`."""

    name: str
    cases: tuple[StudyCase, ...]
    methods: tuple[str, ...]


class StudyTable(TomlTable):
    format_version: int
    name: str = ""
    cases: list[str]
    methods: list[str] = list(METHODS)  # noqa: RUF012
    parameters: dict[str, Any] = {}  # noqa: RUF012
    motions: list[MotionTable] = []  # noqa: RUF012
    scales: list[float] = [1.0]  # noqa: RUF012


def load_study(path: str | os.PathLike[str], *, methods: Sequence[str] | None = None) -> Study:
    """Read a study file, and build and check all its cases. `methods` replaces the file's list."""
    path, document = Path(path), read_toml(path)
    if methods is not None:
        document["methods"] = list(_ordered_methods(methods))
    with inside(path):
        if "site" in document and "cases" not in document:
            raise InputError('is a case file; a study file lists case files, as in cases = ["plant.toml"]')
        table = validated(StudyTable, document, FORMAT_VERSION)
        chosen, values = _ordered_methods(table.methods), parameter_values(table.parameters)
        _check(table, values)
        check_ranges(document)  # For its refusals: each case gives its own warnings.
        runs_per_motion = math.prod(map(len, (chosen, table.scales, *values.values())))
        _require_within_limit(runs_per_motion * len(table.cases) * max(len(table.motions), 1))
        cases: list[StudyCase] = []
        variants = list(_variants(table, values, path.parent))
        _require_within_limit(sum(len(v.motions) for v in variants) * len(chosen) * len(table.scales))
        built: dict[str, tuple[Motion, list[str]]] = {}
        for variant in variants:
            cases += variant.cases(table.scales, built)
    return Study(table.name or path.stem, tuple(cases), chosen)


def _ordered_methods(methods: Sequence[str]) -> tuple[str, ...]:
    if isinstance(methods, str) or not methods:
        raise InputError("methods: needs a list of at least one")
    return with_needs(methods)


def _check(table: StudyTable, values: Mapping[str, list[Any]]) -> None:
    for key in ("cases", "scales"):
        if not getattr(table, key):
            raise InputError(f"{key}: needs at least one")
    if 0 in table.scales:
        raise InputError("scales: must not be 0; a negative one reverses the motion")
    for path in values:
        if steps(path)[0] == "motion" and table.motions:
            raise InputError(f"parameters: {path}: vary the motion here or in [[motions]], not in both")


def _require_within_limit(runs: int) -> None:
    if runs > MAX_RUNS:
        count = f"{runs:,}" if runs < 10**12 else "over a trillion"
        raise InputError(f"makes {count} runs, past the limit of {MAX_RUNS:,}; split it into several studies")


def _assignments(parameters: Mapping[str, Any]) -> list[str]:
    return [f"{path} = {value}" for path, value in parameters.items()]


@dataclass(frozen=True)
class _Variant:
    """A case file with one set of parameter values. Each motion is its name in errors, and its table."""

    file: str
    path: Path
    parameters: dict[str, Any]
    document: dict[str, Any]
    motions: list[tuple[str, dict[str, Any]]]

    def cases(self, scales: list[float], built: dict[str, tuple[Motion, list[str]]]) -> Iterator[StudyCase]:
        """`built` keeps the motions, which take longer to read or synthesize than all the rest."""
        first = None
        for (place, keys), scale in itertools.product(self.motions, scales):
            scaled = {**keys, "scale": keys.get("scale", 1.0) * scale}
            with inside(place + (f" at scale {scale:g}" if scale != 1 else "")):
                if repr(scaled) not in built:
                    motion, notes = MotionTable(**scaled).build(Path())
                    built[repr(scaled)] = motion, [*check_ranges({"motion": scaled}), *notes]
                motion, notes = built[repr(scaled)]
            with inside(_place(self.parameters)):
                if first is None:
                    first = build_case({**self.document, "motion": scaled}, self.path, {})
                    of_case = [note for note in first.notes if note not in notes]
            case = replace(first, motion=motion, notes=(*of_case, *notes))
            yield StudyCase(case, self.file, self.parameters, scale)


def _place(parameters: Mapping[str, Any]) -> str:
    return f"with {', '.join(_assignments(parameters))}" if parameters else "cases"


def _variants(table: StudyTable, values: Mapping[str, list[Any]], folder: Path) -> Iterator[_Variant]:
    for number, file in enumerate(table.cases, 1):
        path = relative_path(folder, file)
        with inside(f"cases[{number}]"):
            original = read_toml(path)
        for combination in itertools.product(*values.values()):
            parameters = dict(zip(values, combination, strict=True))
            with inside(f"parameters: {path}"):
                document = with_parameters(original, parameters)
            with inside(_place(parameters)), inside(path):
                own = validated(CaseTable, document, CASE_FORMAT_VERSION).motion
                motions = list(_motions(table.motions, folder, own if isinstance(own, list) else [own], path))
            yield _Variant(file, path, parameters, document, motions)


def _motions(
    given: list[MotionTable], folder: Path, own: list[MotionTable], case_path: Path
) -> Iterator[tuple[str, dict[str, Any]]]:
    """An entry that names neither a file nor a type changes each of the case's own motions."""
    for number, entry in enumerate(given or [MotionTable()], 1):
        place = f"motions[{number}]" if given else f"{case_path}: motion"
        if entry.file is not None or entry.type is not None:
            yield place, _anchored(entry, folder)
        elif not own:
            raise InputError("motion: is missing, and the study gives no file or type in its place")
        else:
            for motion in own:
                yield place, {**_anchored(motion, case_path.parent), **entry.given()}


def _anchored(motion: MotionTable, folder: Path) -> dict[str, Any]:
    if motion.file is None:
        return motion.given()
    return {**motion.given(), "file": os.path.abspath(relative_path(folder, motion.file))}
