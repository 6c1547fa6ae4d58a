"""Workers end with their parent, whatever they are doing."""

import os
import signal
import subprocess
import sys
import time

import pytest

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")

JOBS = """
import os
from fem.child_process import connect_to_parent
from fem.solvers.opensees.worker import call

def one_endless_call(ops, report):
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0, "-mass", 1.0)
    ops.analysis("Transient", "-noWarnings")
    report(1.0)
    ops.analyze(2_000_000_000, 1.0)

def serve():
    _, send = connect_to_parent()
    call(one_endless_call, progress=send)
"""
STATIC = "call(jobs.one_endless_call, progress=lambda _: print('solving', flush=True))"
# As a study's: in a session of its own, with OpenSees one generation further down.
NESTED = "child = ChildProcess('jobs', start_new_session=True); child.receive()"
FORKED = f"{NESTED}\nif not os.fork(): sys.stdin.read(); os._exit(0)\nprint('solving', flush=True); sys.stdin.read()"


def running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(
    ("code", "count", "ending"),
    [
        (STATIC, 1, "SIGTERM"),
        (FORKED, 2, "SIGKILL"),
        (f"import fcntl; vars(fcntl).pop('F_SETSIG', None); {STATIC}", 1, "SIGKILL"),
    ],
    ids=["static", "nested, beside a fork", "as on macOS"],
)
def test_a_worker_inside_opensees_ends_with_its_parent_and_leaves_no_file(tmp_path, root, code, count, ending):
    (tmp_path / "jobs.py").write_text(JOBS)
    (scratch := tmp_path / "scratch").mkdir()
    imports = (
        "import os, sys, jobs; from fem.child_process import ChildProcess; from fem.solvers.opensees.worker import call"
    )
    with psutil.Popen(
        [sys.executable, "-c", f"{imports}\n{code}"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(scratch), "PYTHONPATH": str(root)},
    ) as parent:
        assert parent.stdout.readline() == b"solving\n"
        workers = [child for child in parent.children(recursive=True) if child.cmdline() != parent.cmdline()]
        time.sleep(0.2)
        assert sum(map(running, workers)) == count
        parent.send_signal(getattr(signal, ending))
        deadline = time.monotonic() + 2
        while (left := list(filter(running, workers))) and time.monotonic() < deadline:
            time.sleep(0.01)
        for worker in left:
            worker.kill()
    assert not left
    assert not list(scratch.iterdir())
