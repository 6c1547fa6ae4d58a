"""A model and its seismic load as the source of a stand-alone OpenSeesPy script."""

from collections.abc import Sequence
from importlib.resources import files

from fem.analysis.model import SELF_WEIGHT_POISSON, Model
from fem.analysis.result import Result
from fem.opensees.script_tables import ScriptTables, literal
from sdof.errors import InputError
from sdof.motion.motion import Motion


def static_script(result: Result, steps: int, name: str) -> str:
    """The script that repeats a static method's runs."""
    if not result.loads:
        raise InputError(f"result: this {result.method!r} result holds no static loads")
    tables = ScriptTables(result.model)
    return _render(tables, tables.static(result.loads, steps), name, result.method, result.warnings)


def dynamic_script(model: Model, motion: Motion, dt: float, name: str, warnings: Sequence[str]) -> str:
    """The script of the reference solver's run. `motion` drives the base."""
    tables = ScriptTables(model)
    return _render(tables, tables.dynamic(motion, dt), name, "dynamic", warnings)


def _render(tables: ScriptTables, loading: list[str], name: str, method: str, warnings: Sequence[str]) -> str:
    from jinja2 import StrictUndefined, Template

    source = (files("fem.opensees") / "script.py.j2").read_text(encoding="utf-8")
    template = Template(source, trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined)
    return template.render(
        case=literal(name),
        method=literal(method),
        dynamic=method == "dynamic",
        warnings=literal([str(warning) for warning in warnings]),
        first_tag=tables.first_free_tag,
        self_weight_poisson=SELF_WEIGHT_POISSON,
        tables=[*tables.structure(), *loading],
    )
