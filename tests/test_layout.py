"""Imports go one way and in no circle, only one folder knows OpenSees, and only one knows the kinds of section."""

import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest

import fem.sections

PACKAGES = ("sdof", "fem", "response_seismic_coeff")
FORBIDDEN = {"sdof": {"fem", "response_seismic_coeff"}, "fem": {"response_seismic_coeff", "matplotlib"}}


@pytest.fixture(scope="module")
def modules(root):
    paths = [path for package in PACKAGES for path in (root / package).rglob("*.py")]
    names = [".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__") for path in paths]
    return {name: ast.parse(path.read_text(encoding="utf-8")) for name, path in zip(names, paths, strict=True)}


def imported(tree, modules):
    """Also within functions, for type checking alone, and by name."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            for alias in node.names:
                yield name if (name := f"{node.module}.{alias.name}") in modules else node.module
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            yield from (name.value for name in node.args[:1] if isinstance(name, ast.Constant))


def uses_opensees(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id in ("ops", "load_opensees"):
            return True
        if isinstance(node, ast.Attribute) and node.attr in ("ops", "load_opensees"):
            return True
    return any(re.match(r"openseespy\b", name) for name in imported(tree, ()))


def test_imports_go_one_way(modules):
    for name, tree in modules.items():
        packages = {module.split(".")[0] for module in imported(tree, modules)}
        assert not packages & FORBIDDEN.get(name.split(".")[0], set()), name


def test_no_modules_import_each_other_in_a_circle(modules):
    graph = {name: set(imported(tree, modules)) & modules.keys() for name, tree in modules.items()}
    assert "fem.model.model" in graph["fem.results.result"]
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


@pytest.mark.parametrize("parent", ["fem", "fem.solvers", "response_seismic_coeff", "response_seismic_coeff.inputs"])
def test_no_folders_import_each_other_in_a_circle(modules, parent):
    def child(name):
        return name.removeprefix(parent + ".").split(".")[0] if name.startswith(parent + ".") else None

    graph = {}
    for name, tree in modules.items():
        if own := child(name):
            graph.setdefault(own, set()).update({child(other) for other in imported(tree, modules)} - {None, own})
    assert any(graph.values())
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_only_its_solver_and_the_plug_in_call_opensees(modules):
    users = [name for name, tree in modules.items() if uses_opensees(tree)]
    assert "fem.solvers.opensees.loader" in users or "fem.solvers.opensees.worker" in users
    assert [name for name in users if not name.startswith(("fem.solvers.opensees.", "fem.opensees."))] == []


def test_only_the_sections_folder_asks_for_a_sections_type(modules):
    kinds, unseen = set(), fem.sections.Section.__subclasses__()
    while unseen:
        kinds.add((kind := unseen.pop()).__name__)
        unseen += kind.__subclasses__()
    assert "PipeSection" in kinds

    def asked(node):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("isinstance", "issubclass"):
            return ast.unparse(node.args[1])
        if isinstance(node, ast.Compare) and ast.unparse(node.left).startswith("type("):
            return ast.unparse(node)
        return ast.unparse(node.cls) if isinstance(node, ast.MatchClass) else ""

    askers = {
        name for name, tree in modules.items() for node in ast.walk(tree) if kinds & {*re.findall(r"\w+", asked(node))}
    }
    assert {name for name in askers if not name.startswith("fem.sections")} == set()
