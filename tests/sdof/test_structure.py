"""How `sdof` is put together: its imports, and the one way in which numba is used."""

import ast
import os
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

PACKAGES = ("sdof", "fem", "response_seismic_coeff")


def imports(root, package):
    """Each module's imports, those inside functions too. `from a import b` counts as `a.b` if that is a module."""
    files = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (root / package).rglob("*.py")
    }
    graph = {name: set() for name in files}
    for name, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                graph[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                wholes = (f"{node.module}.{alias.name}" for alias in node.names)
                graph[name] |= {whole if whole in files else node.module for whole in wholes}
    return graph


def test_imports_make_no_circle_and_kernels_are_at_the_bottom(root):
    graph = imports(root, "sdof")
    assert "sdof.plots.motion" in graph["sdof"]  # a lazy import is seen
    TopologicalSorter(graph).prepare()
    below = ("sdof.oscillator.kernels", "sdof.simd", "sdof.compiling", "sdof.units")
    used = {each for name in graph if name.startswith(below[0]) for each in graph[name] if each.startswith("sdof")}
    assert used
    assert all(each.startswith(below) for each in used), used


def test_only_the_policy_compiles(root):
    files = [path for package in PACKAGES for path in (root / package).rglob("*.py")]
    assert [path.name for path in files if "njit" in path.read_text(encoding="utf-8")] == ["compiling.py"]


UNCACHED = """
import numpy as np
import fem, response_seismic_coeff, sdof
from fem.ground import masing, waves
from sdof.resonance.linearisation import stiffness_ratio

assert masing.integrate_column.stats.cache_path is None
delay = np.exp(-0.5j * np.pi * np.ones(1))  # a quarter wave in a layer, on rock twice as stiff
acceleration, _ = waves._propagate(delay, np.array([0.5 + 0j]), np.ones(1), np.arange(2.0))
step = sdof.elastic_spectrum(sdof.Motion(np.ones(101), 0.01), 1.0, 0)
print(abs(acceleration[0, 1]), step.pseudo_acceleration[0], stiffness_ratio(2.0, 0.0))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache folder is blocked in Linux's way")
def test_runs_where_numba_has_nowhere_to_cache(root, tmp_path):
    for package in PACKAGES:
        shutil.copytree(root / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in a folder's place stops an administrator too, which permissions do not.
    for folder in {path.parent for path in tmp_path.rglob("*.py")} | {tmp_path}:
        (folder / "__pycache__").touch()
    blocked = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "__pycache__"))
    environment = os.environ | blocked | {"PYTHONPATH": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", UNCACHED], cwd=tmp_path, env=environment, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    assert list(map(float, run.stdout.split())) == pytest.approx([2, 2, 0.5])
