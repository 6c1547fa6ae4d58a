"""The retry ladder, and OpenSees's ways of failing."""

import os
import signal
import subprocess
import sys
import threading
from functools import partial

import pytest

import fem
from fem.solvers.listed import prepare_model
from fem.solvers.opensees import loader, solver, worker
from fem.solvers.opensees.builder.ladder import Ladder
from fem.solvers.opensees.builder.soil import define_backbone_soil
from fem.solvers.opensees.solver import solve_static
from fem.solvers.opensees.worker import call
from sdof import ConvergenceError


class Algorithms:
    """Stands in for OpenSees, and remembers which algorithm is set."""

    def test(self, *arguments):
        self.tolerances = arguments[1:3]

    def algorithm(self, name, *options):
        self.name = name


def test_ladder_tries_other_algorithms_then_halves_and_covers_the_whole_step():
    ops, done = Algorithms(), []
    ladder = Ladder(ops)
    ladder.install()

    def attempt(size):
        if ops.tolerances[0] < 0:  # The attempt that only refreshes the tangents.
            return -3
        assert ops.tolerances == (ladder.correction, ladder.unbalance)
        if size > 0.3 or ops.name != "NewtonLineSearch":
            return -3
        done.append(size)
        return 0

    assert ladder.advance(attempt, 1.0)
    assert done == [0.25] * 4
    assert ops.name == "Newton"
    assert not ladder.advance(lambda size: -3, 1.0)


def test_a_load_past_the_soils_strength_names_the_factor_reached():
    soil = fem.RambergOsgood.from_max_damping(0.3, 1e-3)
    site = fem.Site((fem.Layer(1.0, 100, 2.0, 0.3, 0.0, soil),))
    model = prepare_model(site, fem.build_mesh(site, fem.Frame()))
    strength = 0.99 * 2.0 * 100**2 * soil.modulus_ratio(1.0)
    # The one row of elements carries the surface nodes' 1 t/m².
    with pytest.raises(ConvergenceError, match=r"past load factor 0\.(49|50)"):
        solve_static(model, model.masses * (2 * strength, 0), 3)


def test_opensees_calling_exit_is_an_error_and_the_next_run_works(capfd):
    job = partial(define_backbone_soil, tag=1, backbone=[(1e-5, 1.0), (1.0, 0.01)], shear_modulus=-1.0, poisson=0.3)
    with pytest.raises(ConvergenceError, match=r"OpenSees stopped.*refShearModulus"):
        call(job)
    site = fem.Site((fem.Layer(2, 100, 2, 0.3, 0),))
    assert prepare_model(site, fem.build_mesh(site, fem.Frame())).yield_moments.shape == (0, 2)
    assert capfd.readouterr() == ("", "")


def test_a_run_prints_nothing_and_loads_no_opensees_in_the_caller(tmp_path):
    script = (
        "import sys, sdof; assert 'matplotlib' not in sys.modules\n"
        "import fem; from fem.solvers.listed import prepare_model\n"
        "site = fem.Site((fem.Layer(2, 100, 2, .3, 0),))\n"
        "prepare_model(site, fem.build_mesh(site, fem.Frame()))\n"
        "assert not any(name.startswith('openseespy') for name in sys.modules)"
    )
    scratch = {"TMPDIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env={**os.environ, **scratch})
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert not list(tmp_path.iterdir())


def test_a_wheel_that_does_not_load_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "openseespy.opensees", None)
    with pytest.raises(loader.OpenSeesUnavailableError, match="install but do not load"):
        loader.load_opensees.__wrapped__()


def test_a_crash_is_tried_again_once_with_a_load_that_barely_differs(monkeypatch):
    site = fem.Site((fem.Layer(2, 100, 2, 0.3, 0),))
    model, loads = prepare_model(site, fem.build_mesh(site, fem.Frame())), []

    def crash_once(job, model, forces, *rest):
        loads.append(forces)
        if len(loads) == 1:
            timer = threading.Timer(0.3, os.kill, (worker._idle[-1].process.pid, signal.SIGSEGV))
            timer.start()
            call(job, model, forces, 10**7, None)
        return call(job, model, forces, *rest)

    monkeypatch.setattr(solver, "call", crash_once)
    assert solve_static(model, model.masses * (1, 0), 2).sway[-1, 0] == pytest.approx(1.001 * 2**2 / 2 / 100**2)
    assert loads[1] == pytest.approx(1.001 * loads[0])
