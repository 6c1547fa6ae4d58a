"""The bundled plant by every method, against the tuned dynamic run and the reference one. Takes some minutes."""

import statistics
from dataclasses import replace

from static_speed import force_error

import fem
import response_seismic_coeff as rsc
from response_seismic_coeff.inputs.case_file import PLANT
from response_seismic_coeff.methods import STATIC_METHODS


def report(label, value, target, met):
    print(f"{label}: {value} (target {target}): {'met' if met else 'MISSED'}", flush=True)


def main():
    case = rsc.load_case(PLANT)
    rsc.compare(case, STATIC_METHODS)  # Loads the kernels.
    seconds = {
        method: statistics.median(rsc.run_method(case, method).seconds for _ in range(5)) for method in STATIC_METHODS
    }
    tuned = rsc.run_method(case, "dynamic")
    reference = rsc.run_method(replace(case, dynamic=fem.DynamicOptions(solver="reference")), "dynamic")
    for name, run in (("reference", reference), ("tuned", tuned)):
        print(f"{name}: {run.seconds:.1f} s, {len(run.history.times) - 1} steps")
    for method, time in seconds.items():
        print(f"{method}: {time:.2f} s, {tuned.seconds / time:.0f} × tuned, {reference.seconds / time:.0f} × reference")

    for label, ratio, target in (
        ("nonlinear against dynamic", tuned.seconds / seconds["nonlinear"], 50),
        ("displacement-matched against the reference", reference.seconds / seconds["displacement-matched"], 30),
        ("tuned against the reference", reference.seconds / tuned.seconds, 3),
    ):
        report(label, f"{ratio:.1f} ×", f"{target} ×", ratio >= target)

    free_field = fem.site_response(case.site, case.motion).peak_acceleration[0]
    for label, error, target in (
        ("tuned drift", abs(tuned.drift / reference.drift - 1), 0.02),
        ("tuned forces of half the largest or more", force_error(tuned, reference), 0.05),
        ("far field against the 1D column", abs(tuned.free_field_acceleration / free_field - 1), 0.1),
    ):
        report(label, f"off by {error:.1%}", f"{target:.0%}", error <= target)


if __name__ == "__main__":
    main()
