"""Whether each member model converges on random facilities, and how much halving the mesh changes its results.

Every one of 30 facilities is run statically on both meshes, and dynamically on the default one. The first of each
kind is also run dynamically on the halved mesh.
Takes about an hour of one core, and resumes.
"""

import sys
from dataclasses import replace

import numpy as np
from evidence_runs import DEVELOPMENT, facility_case, largest_ductility, stored_result
from facilities import KINDS, kind_of

import fem

SEEDS = DEVELOPMENT[:30]
HALVED_DYNAMICALLY = [min(at for at, seed in enumerate(SEEDS) if kind_of(seed) == kind) for kind in KINDS]
SECONDS = 3.0
MEMBERS = ("bilinear", "trilinear", "fibre")
TARGETS = 0.05, 0.15


def on_mesh(seed, members, method, refinement):
    case = replace(facility_case(seed, SECONDS, members), mesh=fem.MeshOptions(refinement=refinement))
    result = stored_result(case, method)
    return (result.drift, largest_ductility(result)) if result else (np.nan, np.nan)


def main(models):
    for members in models:
        found = []
        for method, halved in (("displacement-matched", list(range(len(SEEDS)))), ("dynamic", HALVED_DYNAMICALLY)):
            coarse = np.array([on_mesh(seed, members, method, 1) for seed in SEEDS])
            fine = np.array([on_mesh(seed, members, method, 2) for seed in np.take(SEEDS, halved).tolist()])
            changes = np.abs(fine / coarse[halved] - 1)
            finished = np.isfinite(np.vstack([coarse, fine])[:, 0])
            count = f"{finished.sum()} of {len(finished)}"
            print(f"{members}, {method}: {count} converged, to ductility {coarse[:, 1].max():.1f}")
            for name, column, target in zip(("drift", "ductility"), changes.T, TARGETS, strict=True):
                over = {SEEDS[halved[at]]: f"{column[at]:.1%}" for at in np.flatnonzero(column > target)}
                spread = f"median {np.nanmedian(column):.1%}, most {np.nanmax(column):.1%}"
                print(f"  {name}: {spread}; over {target:.0%}: {over}")
            found.append(coarse)
        least, most = (found[0] / found[1]).min(axis=0), (found[0] / found[1]).max(axis=0)
        print(
            f"  static over dynamic: drift {least[0]:.2f} to {most[0]:.2f}, ductility {least[1]:.2f} to {most[1]:.2f}"
        )
        sys.stdout.flush()


if __name__ == "__main__":
    main(sys.argv[1:] or MEMBERS)
