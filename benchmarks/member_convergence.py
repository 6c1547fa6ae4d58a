"""Whether each member model converges on random facilities, and what halving the mesh and the step changes.

Takes a few minutes.
"""

import sys
from dataclasses import replace

import numpy as np
from evidence_runs import SEEDS, facility_case, largest_ductility

import fem
import response_seismic_coeff as rsc
from fem.mesh.refining import halved

COUNT, SECONDS = 30, 5.0
MEMBERS = ("bilinear", "trilinear", "fibre")


def measures(case):
    try:
        result = rsc.run_method(case, "dynamic")
    except rsc.ConvergenceError as error:
        print(f"{case.name}: {error}")
        return np.nan, np.nan, np.nan
    return result.drift, largest_ductility(result), max(end.shear for end in result.sections)


def main(models):
    for members in models:
        cases = [facility_case(seed, SECONDS, members) for seed in SEEDS[:COUNT]]
        finer = [replace(case, mesh=halved(case.build_mesh()), dynamic=fem.DynamicOptions(dt=0.002)) for case in cases]
        coarse, fine = (np.array([*map(measures, own)]) for own in (cases, finer))
        finished = np.isfinite(np.vstack([coarse, fine])[:, 0])
        print(f"{members}: {finished.sum()} of {len(finished)} converged, to ductility {np.nanmax(coarse[:, 1]):.1f}")
        for name, changes in zip(
            ("drift", "largest ductility", "largest shear"), np.abs(fine / coarse - 1).T, strict=True
        ):
            print(f"  {name}: median {np.nanmedian(changes):.1%}, most {np.nanmax(changes):.1%}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or MEMBERS)
