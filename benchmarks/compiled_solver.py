"""The compiled solver against OpenSees's tuned run, on 40 random facilities: results and whole times, side by side.

Half of them are under real records, and the three member models take turns. Each facility is new to the process, so
nothing but the kernels is cached. Where the two differ by more than a target, OpenSees's reference run shows which
is out. Takes about half an hour; run it alone, with OPENBLAS_NUM_THREADS=1.
"""

import os
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from evidence_runs import FOLDER, force_error, largest_ductility
from facilities import KINDS, write_facility

import fem
import response_seismic_coeff as rsc

SEEDS = range(300, 340)
MEMBERS = ("trilinear", "bilinear", "fibre")
TARGETS = {"drift": 0.03, "governing forces": 0.05, "largest ductility": 0.10}


def facility_case(seed):
    real = (seed + seed // len(KINDS)) % 2
    records = Path(os.environ["RSC_TEST_DATA"], "records").resolve()
    case = rsc.load_case(write_facility(FOLDER / "solver", seed, records, real_share=real))
    return replace(case, model=replace(case.model, members=MEMBERS[seed % 3], p_delta=True))


def errors(run, yardstick):
    ductility = largest_ductility(run) / largest_ductility(yardstick)
    return abs(run.drift / yardstick.drift - 1), force_error(run, yardstick), abs(ductility - 1)


def main(seeds):
    rsc.run_method(facility_case(SEEDS[0] - 1), "dynamic")
    disputed = []
    found, speeds = [], {members: [] for members in MEMBERS}
    for seed in seeds:
        case = facility_case(seed)
        try:
            ours = rsc.run_method(case, "dynamic")
            tuned = rsc.run_method(replace(case, dynamic=fem.DynamicOptions(solver="tuned")), "dynamic")
        except rsc.ConvergenceError as error:
            print(f"{case.name}: {error}", flush=True)
            continue
        found.append(errors(ours, tuned))
        disputed += [(case, ours, tuned)] * any(np.greater(found[-1], list(TARGETS.values())))
        speeds[case.model.members].append(tuned.seconds / ours.seconds)
        print(
            f"{case.name}, {case.model.members}, {case.motion.name}: ductility {largest_ductility(tuned):.1f}; off by",
            *(f"{error:.1%}" for error in found[-1]),
            f"; {ours.seconds:.3f} s against {tuned.seconds:.1f} s, {tuned.seconds / ours.seconds:.0f} ×",
            flush=True,
        )
    print(f"{len(found)} of {len(seeds)} converged in both")
    for (name, target), column in zip(TARGETS.items(), np.transpose(found), strict=True):
        print(
            f"{name}: median {np.median(column):.1%}, most {column.max():.1%}; {sum(column > target)} over {target:.0%}"
        )
    for members, ratios in speeds.items():
        print(f"{members}: {np.median(ratios):.0f} × at the median, {min(ratios):.0f} × at worst", flush=True)
    for case, ours, tuned in disputed:
        reference = rsc.run_method(replace(case, dynamic=fem.DynamicOptions(solver="reference")), "dynamic")
        for name, run in (("compiled", ours), ("tuned", tuned)):
            print(
                f"{case.name}: {name} is off the reference by",
                *(f"{error:.1%}" for error in errors(run, reference)),
                flush=True,
            )


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or SEEDS)
