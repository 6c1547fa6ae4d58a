"""How the phase of a motion affects a yielding oscillator: Figures 4 and 5 of Yoshida, Tamura and Nakao.

    python examples/yoshida_sensitivity.py [FIGURE.png]

Each case is the mean of three motions on ground I, at ductility 4. Figure 4 varies Ktgr with σtgr at 5 s in every
band, and Figure 5 varies σtgr with Ktgr at 0.
"""

import sys
from itertools import product

import numpy as np

import sdof

PERIODS = np.geomspace(0.1, 5.0, 40)
SEEDS = range(3)
# Each study's values, and the argument that they set. The other stays as in BASE.
STUDIES = {"Ktgr": ("delay_slope", [0, 2, 4, 6]), "σtgr": ("delay_deviation", [5, 10, 15, 20])}
BASE = {"delay_slope": 0, "delay_deviation": 5}


def mean_acceleration(motion_type, **phase):
    """In gal, at each period."""
    motions = [sdof.synthesize(motion_type, "I", edition=1996, seed=seed, **BASE | phase) for seed in SEEDS]
    spectra = sdof.constant_ductility_spectra(motions, PERIODS, 4)
    return 100 * sdof.design.spectrum_statistics(spectra, "absolute_acceleration").mean


def draw(path, results):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 7), layout="constrained")
    for axes, ((study, motion_type), curves) in zip(figure.subplots(2, 2).flat, results.items(), strict=True):
        for value, curve in curves.items():
            axes.loglog(PERIODS, curve, label=f"{study} = {value}", linewidth=1)
        axes.set(title=f"Type {motion_type}", xlabel="Period (s)", ylabel="Acceleration at ductility 4 (gal)")
        axes.grid(alpha=0.3, which="both")
        axes.legend()
    figure.savefig(path, dpi=90)


def main(path=None):
    print("Acceleration over that of the first case: geometric mean over the periods (least to greatest)")
    results = {}
    for (study, (argument, values)), motion_type in product(STUDIES.items(), ("I", "II")):
        curves = {value: mean_acceleration(motion_type, **{argument: value}) for value in values}
        results[study, motion_type] = curves
        for value in values[1:]:
            ratio = curves[value] / curves[values[0]]
            mean = np.exp(np.log(ratio).mean())
            print(f"Type {motion_type:2}  {study} = {value:2}: {mean:.2f} ({ratio.min():.2f} to {ratio.max():.2f})")
    if path is not None:
        draw(path, results)


if __name__ == "__main__":
    main(*sys.argv[1:2])
