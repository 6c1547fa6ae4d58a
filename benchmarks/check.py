"""A warm `rsc check` of the bundled plant, from the start of Python to the finished report."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from response_seismic_coeff.inputs.case_file import PLANT

TARGET = 20.0
REPEATS = 3


def timed_check():
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        command = [sys.executable, "-m", "response_seismic_coeff", "check", str(PLANT), "--out", out]
        done = subprocess.run(command, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode not in (0, 1) or not Path(out, "report.html").exists():
            sys.exit(f"the check did not finish:\n{done.stderr}")
    return seconds


def main():
    timed_check()  # Fills numba's and matplotlib's caches.
    seconds = [timed_check() for _ in range(REPEATS)]
    print(f"warm rsc check: median {statistics.median(seconds):.1f} s, slowest {max(seconds):.1f} s of {REPEATS}")
    verdict = "met" if max(seconds) < TARGET else "MISSED"
    print(f"slowest over the {TARGET:g} s target {max(seconds) / TARGET:.2f}: {verdict}")


if __name__ == "__main__":
    main()
