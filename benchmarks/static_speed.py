"""`displacement-matched` and the tuned dynamic run against the reference one. Takes about a quarter of an hour.

The cases are one facility of each kind from those set aside, and two of the examples on a stiff site under a short and
strong motion, which is where long time steps do worst.
"""

import statistics
from dataclasses import replace
from pathlib import Path

import numpy as np
from evidence_runs import SET_ASIDE, facility_case
from facilities import KINDS

import fem
import response_seismic_coeff as rsc
from response_seismic_coeff.inputs.case_file import PLANT

MOTION = {"type": "II", "ground": "I", "seed": 12, "duration": 15.0}


def force_error(run, reference):
    """The largest relative error among forces of at least half the largest of their kind."""
    found, expected = (np.array([(s.moment, s.shear, s.axial) for s in one.sections]) for one in (run, reference))
    governing = expected >= 0.5 * expected.max(axis=0)
    return np.abs(found[governing] / expected[governing] - 1).max()


def cases():
    for path in (Path(__file__).parents[1] / "examples" / "culvert.toml", PLANT):
        case = rsc.load_case(path, motion=MOTION)
        top, *others = case.site.layers
        yield replace(case, site=replace(case.site, layers=(replace(top, vs=250.0), *others)), name=path.stem)
    yield from map(facility_case, SET_ASIDE[: len(KINDS)])


def main():
    for case in cases():
        static = statistics.median(rsc.run_method(case, "displacement-matched").seconds for _ in range(3))
        tuned = rsc.run_method(case, "dynamic")
        reference = rsc.run_method(replace(case, dynamic=fem.DynamicOptions(solver="reference")), "dynamic")
        print(
            f"{case.name}: site period {case.site.period:.2f} s; reference {reference.seconds:.0f} s; "
            f"static {reference.seconds / static:.0f} ×; tuned {reference.seconds / tuned.seconds:.1f} ×, "
            f"drift {tuned.drift / reference.drift - 1:+.1%}, forces within {force_error(tuned, reference):.1%}",
            flush=True,
        )


if __name__ == "__main__":
    main()
