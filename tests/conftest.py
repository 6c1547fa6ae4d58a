import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def data():
    """Third-party records and published results, which the project may not ship."""
    folder = Path(os.environ.get("RSC_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("third-party test data is absent: set RSC_TEST_DATA to its folder")
    return folder


@pytest.fixture(scope="session")
def rsc_command():
    """Run `rsc` as a user does, and return the finished process."""

    def run(*arguments, cwd=None):
        command = [sys.executable, "-m", "response_seismic_coeff", *map(str, arguments)]
        return subprocess.run(command, cwd=cwd, capture_output=True, text=True, encoding="utf-8")

    return run


@pytest.fixture(scope="session")
def plant():
    from response_seismic_coeff import load_case

    return load_case(ROOT / "response_seismic_coeff" / "plant.toml")


@pytest.fixture
def ops(tmp_path, monkeypatch):
    """OpenSees in this process, with an empty 2D model."""
    from fem.solvers.opensees.loader import load_opensees

    monkeypatch.chdir(tmp_path)
    module = load_opensees()
    module.wipe()
    module.model("basic", "-ndm", 2, "-ndf", 2)
    yield module
    module.wipe()
