"""The speed targets of the spectra, side by side with gmspy. It takes about two minutes; run nothing else meanwhile.

100 periods from 0.05 to 5 s, ductility 4, hardening 0.02 and each program's default accuracy, on records at their own
steps. The programs take turns, and each one's best time counts. The first run installs gmspy under .venv-peers/.
"""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from spectra_records import long_records, real_records, short_records

import sdof

PERIODS = np.geomspace(0.05, 5, 100)
FIRST_CALL = "import sdof; sdof.constant_ductility_spectrum(sdof.Motion([0, 1, -1, 0], 0.01), 1, 4)"


def load_gmspy():
    """Without its dependencies, so that it runs on our numpy and numba."""
    folder = Path(__file__).resolve().parents[1] / ".venv-peers" / "gmspy-alone"
    if not (folder / "gmspy").exists():
        install = [sys.executable, "-m", "pip", "install", "-qq", "--target", folder]
        subprocess.run([*install, "joblib"], check=True)
        subprocess.run([*install, "--no-deps", "gmspy==0.1.3"], check=True)
    sys.path.append(str(folder))
    import gmspy

    return gmspy


def best_times(calls, rounds, timer):
    """Each call is repeated for 50 ms a round, so that a short one is not timed only with cold caches."""
    best = np.full(len(calls), np.inf)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            began = timer()
            while (start := timer()) - began < 0.05:
                call()
                best[index] = min(best[index], timer() - start)
    return best


def against_gmspy(gmspy, motion):
    models = sdof.Bilinear(0.02), sdof.Takeda(0.02)
    calls = [partial(gmspy.const_duct_spec, motion.dt, motion.acceleration, PERIODS, harden_ratio=0.02, mu=4)]
    calls += [partial(sdof.constant_ductility_spectrum, motion, PERIODS, 4, model=each, threads=1) for each in models]
    calls += [partial(gmspy.elas_resp_spec, motion.dt, motion.acceleration, PERIODS)]
    calls += [partial(sdof.elastic_spectrum, motion, PERIODS, threads=1)]
    times = 1000 * best_times(calls, 15 if motion.duration < 100 else 5, time.thread_time)
    ours, theirs = times[[1, 2, 4]], times[[0, 0, 3]]
    cells = (f"{our:7.2f} ms {their / our:5.1f}×" for our, their in zip(ours, theirs, strict=True))
    print(f"{motion.name[:25]:26}{theirs[0]:5.0f} ms", *cells)
    return theirs / ours


def gain_from_two_threads(call):
    one, two = best_times([partial(call, threads=threads) for threads in (1, 2)], 7, time.perf_counter)
    return one / two


def first_call_seconds():
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", FIRST_CALL], env=os.environ | {"NUMBA_CACHE_DIR": empty}, check=True)
        return time.perf_counter() - start


def show(title, values, target, unit="×"):
    low, high = min(values), max(values)
    met = high <= target if unit == " s" else low >= target
    found = f"{low:.3g}{unit}" if len(values) == 1 else f"{low:.3g} to {high:.3g}{unit}"
    print(f"{title:58}{found:>16}{f'{target:g}{unit}':>8}  {'met' if met else 'MISSED'}")


def main():
    gmspy, records = load_gmspy(), long_records()
    print(f"{'One thread':26}{'gmspy':>8}", *(f"{name:>17}" for name in ("Bilinear", "Takeda", "Elastic")))
    real_bilinear, real_takeda, _ = np.transpose([against_gmspy(gmspy, motion) for motion in real_records()])
    short_bilinear, short_takeda, _ = np.transpose([against_gmspy(gmspy, motion) for motion in short_records()])
    long_bilinear, long_takeda, _ = np.transpose([against_gmspy(gmspy, motion) for motion in records])
    elastic = [
        gain_from_two_threads(partial(sdof.elastic_spectrum, motion, np.geomspace(0.05, 5, count)))
        for motion in (records[0], records[-1])
        for count in (100, 400, 1000)
    ]
    many = gain_from_two_threads(partial(sdof.constant_ductility_spectra, 6 * records, PERIODS, 4))

    print(f"\n{'':58}{'Measured':>16}{'Target':>8}")
    show("Bilinear against gmspy, real records", real_bilinear, 25)
    show("The same, cuts of 1,200 samples", short_bilinear, 25)
    show("The same, 300 s records at 0.01 s", long_bilinear, 35)
    show("Takeda against gmspy's bilinear, all of those", [*real_takeda, *short_takeda, *long_takeda], 10)
    show("Elastic on two threads against one, 100 to 1000 periods", elastic, 0.9)
    show("30 long records at once, two threads against one", [many], 1.8)
    show("First inelastic spectrum after installing", [min(first_call_seconds() for _ in range(2))], 5, " s")


if __name__ == "__main__":
    main()
