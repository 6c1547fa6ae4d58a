"""The paper's plant by every method and every solver. Takes some minutes."""

import statistics
from dataclasses import replace

from evidence_runs import force_error

import fem
import response_seismic_coeff as rsc
from response_seismic_coeff.inputs.case_file import PLANT
from response_seismic_coeff.methods import STATIC_METHODS


def main():
    case = rsc.load_case(PLANT)
    methods = ("dynamic", *STATIC_METHODS)
    compiled = rsc.compare(case, methods).results["dynamic"]  # Loads the kernels.
    seconds = {method: statistics.median(rsc.run_method(case, method).seconds for _ in range(5)) for method in methods}
    tuned, reference = (
        rsc.run_method(replace(case, dynamic=fem.DynamicOptions(solver=solver)), "dynamic")
        for solver in ("tuned", "reference")
    )
    for name, time in {"reference": reference.seconds, "tuned": tuned.seconds, **seconds}.items():
        print(f"{name}: {time:.2f} s, {tuned.seconds / time:.1f} × tuned, {reference.seconds / time:.1f} × reference")
    for name, run in (("compiled", compiled), ("tuned", tuned)):
        drift, forces = run.drift / reference.drift - 1, force_error(run, reference)
        print(f"{name} against the reference: drift {drift:+.1%}, governing forces within {forces:.1%}")
    free_field = fem.site_response(case.site, case.motion).peak_acceleration[0]
    print(f"far field against the 1D column: {compiled.free_field_acceleration / free_field - 1:+.1%}")


if __name__ == "__main__":
    main()
