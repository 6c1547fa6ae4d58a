"""Default constant-ductility strengths against a converged solution, and the mean residual ratios."""

import numpy as np
from spectra_records import long_records, real_records
from spectra_reference import highest_yield_force

import sdof
import sdof.design

MODELS = [sdof.Bilinear(0.0), sdof.Bilinear(0.1), sdof.Bilinear(-0.05), sdof.Takeda()]


def main():
    motions = real_records()
    periods = np.geomspace(0.1, 5, 8)
    for model in MODELS:
        errors = np.abs(
            [
                sdof.GRAVITY * coefficient / highest_yield_force(motion, period, spectrum.target_ductility, model) - 1
                for motion in [*motions, long_records()[3]]
                for spectrum in sdof.constant_ductility_spectra(motion, periods, [2, 6], models=model)
                for period, coefficient in zip(periods, spectrum.yield_coefficient, strict=True)
            ]
        )
        verdict = "met" if errors.max() <= 0.01 else "MISSED"
        print(
            f"{model}: {errors.size} strengths, median error {np.median(errors):.3%}, "
            f"worst {errors.max():.2%}; within 1 %: {verdict}"
        )

    models = [sdof.Bilinear(hardening) for hardening in (-0.05, 0, 0.02, 0.1)]
    matched = [sdof.synthesize(kind, ground, edition=1996) for kind in ("I", "II") for ground in ("I", "II", "III")]
    for name, chosen in ("records", motions), ("synthetic motions", matched):
        spectra = sdof.constant_ductility_spectra(chosen, np.geomspace(0.1, 3, 30), [2, 4, 6], models=models)
        curve = sdof.design.residual_ratio_curve(spectra)
        print(f"Residual ratio of {len(chosen)} {name} at r = {curve.hardening}:")
        print(f"  mean {curve.mean.round(2)}, deviation {curve.deviation.round(2)}")


if __name__ == "__main__":
    main()
