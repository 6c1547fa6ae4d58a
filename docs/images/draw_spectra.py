"""Draws hysteresis.png and tripartite.png beside this file."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numba import njit

import sdof
from sdof import design, plots
from sdof.oscillator.hysteresis import rule_of
from sdof.oscillator.kernels.springs import facing, force_of, moved, new_spring
from sdof.simd.lanes import filled, first_lane, load_row

HERE = Path(__file__).parent
# Each rule's number, a point of its line, and where the number is written.
TAKEDA_RULES = [
    ("1", (2, 1.05), (1.2, 1.25)),
    ("2", (2.9, 0.6), (3.9, 0.2)),
    ("3", (0.4, -0.48), (1.5, -0.8)),
    ("3", (-0.7, 0.09), (-1.8, 0.45)),
    ("4", (-0.1, 0.09), (-0.8, 0.75)),
]


@njit
def forces(rule, path):
    one = load_row(np.ones((1, 2)), 0, 2)
    spring, found = new_spring(rule, one, filled(one, 0)), np.zeros(path.size)
    for step in range(1, path.size):
        spring = moved(spring, facing(spring) * (path[step] - path[step - 1]), one)
        found[step] = first_lane(force_of(spring))
    return found


def hysteresis_figure():
    turns = [0, 4, -3, 2, -1.5, 5, 3.5]
    path = np.concatenate([np.linspace(start, end, 400) for start, end in pairwise(turns)])
    figure = Figure(figsize=(11, 3.7), layout="constrained")
    models = [sdof.Bilinear(0.05), sdof.Bilinear(-0.05), sdof.Takeda(0.05)]
    for axes, model in zip(figure.subplots(1, 3, sharey=True), models, strict=True):
        force = forces(rule_of(model), path)
        axes.plot(path, force, linewidth=1.2)
        for step in range(260, path.size, 400):
            ends = [(path[at], force[at]) for at in (step + 1, step)]
            axes.annotate("", *ends, arrowprops={"arrowstyle": "-|>", "color": "C0"})
        axes.set(title=f"{type(model).__name__}, r = {model.hardening:g}", xlabel="u / uy", ylim=(-1.4, 1.4))
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("F / Fy")
    for rule in TAKEDA_RULES:
        axes.annotate(*rule, color="C3", weight="bold", arrowprops={"arrowstyle": "-", "color": "C3", "shrinkB": 0})
    return figure


def main():
    hysteresis_figure().savefig(HERE / "hysteresis.png", dpi=100)
    motion = sdof.synthesize("II", "I")
    spectra = sdof.constant_ductility_spectra(motion, np.geomspace(0.1, 5, 100), [2, 5, 8], models=sdof.Takeda())
    piers = [design.Structure("P1", 0.62, 13.5), design.Structure("P2", 0.28, 7.5)]
    plots.tripartite_figure(spectra, structures=piers).savefig(HERE / "tripartite.png", dpi=85)


if __name__ == "__main__":
    main()
