"""Each static method against the dynamic run, on the development set and on the structures set aside.

Writes docs/accuracy.csv and docs/images/accuracy.png, and prints the figures of docs/accuracy.md. Takes about two hours
of one core, and resumes. Give "development" to leave the structures that are set aside unseen.
"""

import csv
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from evidence_runs import DEVELOPMENT, SET_ASIDE, facility_case, largest_ductility, stored_result
from facilities import KINDS, kind_of

import response_seismic_coeff as rsc
from response_seismic_coeff.checks.static_error import allowance
from response_seismic_coeff.methods.matched.agreement import is_disagreement

DOCS = Path(__file__).parents[1] / "docs"
OURS = "displacement-matched"
METHODS = (OURS, "nonlinear", "secant", "equivalent-linear")
_WITH_OTHER_MEMBERS = 24
# So that drifts have a ratio. Scoring scales all limits together.
LIMITS = rsc.Limits(ductility=2.0, drift_ratio=0.01)


def governing(result, limits=LIMITS):
    """The largest ratio of each kind of check that the earthquake enters, or its demand where it has no limit."""
    ratios, demands = defaultdict(float), defaultdict(float)
    for check in rsc.check_members(result, limits).checks:
        if allowance(check.kind, OURS) > 1 and check.demand is not None:
            if check.ratio is None:
                demands[check.kind] = max(demands[check.kind], check.demand)
            elif check.required:
                ratios[check.kind] = max(ratios[check.kind], check.ratio)
    return ratios, demands


def scored(seed, members="trilinear", methods=METHODS):
    case = facility_case(seed, members=members)
    dynamic = stored_result(case, "dynamic")
    row = {"seed": seed, "kind": kind_of(seed), "piles": len(case.frame.piles), "dynamic": dynamic}
    expected = np.array([(end.moment, end.shear) for end in dynamic.sections])
    governs = expected >= 0.5 * expected.max(axis=0)
    row["checks"] = governing(dynamic)
    for method in methods:
        if result := stored_result(case, method):
            forces = np.array([(end.moment, end.shear) for end in result.sections])[governs] / expected[governs]
            ratios = result.drift / dynamic.drift, largest_ductility(result) / largest_ductility(dynamic)
            row[method] = (*ratios, forces, result, governing(result) if method in METHODS[:2] else None)
    return row


def print_errors(rows, methods=METHODS):
    for method in methods:
        own = [row[method] for row in rows if method in row]
        drift, ductility = (np.array([entry[column] for entry in own]) for column in (0, 1))
        forces = np.concatenate([entry[2] for entry in own])
        outside = [entry for entry in own if not 0.7 <= entry[0] <= 1.6]
        print(
            f"{method}: {len(own)} of {len(rows)} converged; drift {np.median(drift):.2f} "
            f"({drift.min():.2f} to {drift.max():.2f}), {((drift >= 0.8) & (drift <= 1.25)).sum()} within 0.8 to 1.25, "
            f"{len(outside)} outside 0.7 to 1.6 ({sum(not entry[3].warnings for entry in outside)} with no warning); "
            f"ductility at least 0.8 in {(ductility >= 0.8).sum()}, least {ductility.min():.2f}; "
            f"{(forces >= 0.85).mean():.1%} of {len(forces)} forces at least 0.85, least {forces.min():.2f}"
        )


def print_allowances(rows, method):
    worst = defaultdict(float)
    for row in (row for row in rows if method in row):
        pairs = list(zip(row["checks"], row[method][4], strict=True))
        if largest_ductility(row["dynamic"]) < 1:
            pairs.append(
                [governing(result, replace(LIMITS, level=1))[0] for result in (row["dynamic"], row[method][3])]
            )
        for dynamic, static in pairs:
            for kind in (kind for kind in dynamic if static[kind] > 0):
                worst[kind] = max(worst[kind], dynamic[kind] / static[kind])
    print(f"{method}, dynamic over static (allowance):", end=" ")
    print(", ".join(f"{kind} {ratio:.2f} ({allowance(kind, method):g})" for kind, ratio in worst.items()))


def print_verdicts(rows, method):
    """All limits are scaled together until half the structures fail by the dynamic run."""
    rows = [row for row in rows if method in row]
    truth = np.array([max(row["checks"][0].values()) for row in rows])
    static = np.array([max(row[method][4][0].values()) for row in rows])
    reach = np.array([max(r * allowance(kind, method) for kind, r in row[method][4][0].items()) for row in rows])
    disagree = np.array([any(map(is_disagreement, row[method][3].warnings)) for row in rows])
    reach[disagree], limit = np.inf, np.median(truth)
    print(
        f"{method}, limits × {limit:.2f}: {(truth > limit).sum()} fail; {(static <= limit).sum()} pass statically, "
        f"{((static <= limit) & (truth > limit)).sum()} of them falsely; {((static <= limit) & (reach > limit)).sum()} "
        f"go to the dynamic run; {((reach <= limit) & (truth > limit)).sum()} false passes remain, and "
        f"{(reach < truth).sum()} at any scale; {((static > limit) & (truth <= limit)).sum()} false failures; "
        f"{disagree.sum()} disagree with the light model"
    )


def print_kinds(rows):
    for kind in KINDS:
        own = [row for row in rows if row["kind"] == kind]
        columns = (
            [row[method][at] for row in own if method in row] for method, at in ((OURS, 0), (OURS, 1), ("nonlinear", 0))
        )
        print(kind, *(np.percentile(column, (0, 50, 100)).round(2) for column in columns))


def write_table(sets):
    with (DOCS / "accuracy.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        ratios = [f"{method} {name}" for method in METHODS for name in ("drift", "ductility", "least force")]
        writer.writerow(["set", "seed", "kind", "piles", "dynamic drift (mm)", "dynamic ductility", *ratios])
        for name, rows in sets.items():
            for row in rows:
                values = [1000 * row["dynamic"].drift, largest_ductility(row["dynamic"])]
                for method in METHODS:
                    values += (*row[method][:2], row[method][2].min()) if method in row else [np.nan] * 3
                writer.writerow([name, row["seed"], row["kind"], row["piles"], *(f"{value:.2f}" for value in values)])


def draw(sets):
    figure, axes = plt.subplots(1, 2, figsize=(9, 3.8), sharey=True, layout="constrained")
    for plot, method in zip(axes, METHODS, strict=False):
        plot.axhspan(0.8, 1.25, color="0.9")
        for (name, rows), face in zip(sets.items(), ("none", "C0"), strict=True):
            points = [(largest_ductility(row["dynamic"]), row[method][0]) for row in rows if method in row]
            plot.scatter(*zip(*points, strict=True), s=18, facecolor=face, edgecolor="C0", label=name)
        plot.set(xscale="log", yscale="log", title=method, xlabel="Largest ductility in the dynamic run")
        ticks = 2.0 ** np.arange(-2, 8)
        plot.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
        plot.set_yticks([], minor=True)
    axes[0].set_ylabel("Drift over the dynamic run's")
    axes[0].legend()
    figure.savefig(DOCS / "images" / "accuracy.png", dpi=100)


def main(only_development):
    sets = {}
    for name, seeds in (("development", DEVELOPMENT), ("set aside", SET_ASIDE))[: 1 if only_development else 2]:
        sets[name] = rows = [scored(seed) for seed in seeds]
        print(f"\n{name}: {sum(largest_ductility(row['dynamic']) > 1 for row in rows)} of {len(rows)} yield")
        print_errors(rows)
        for method in METHODS[:2]:
            print_allowances(rows, method)
            print_verdicts(rows, method)
    print_kinds([row for rows in sets.values() for row in rows])
    for members in ("bilinear", "fibre"):
        print(f"\n{members} members")
        rows = [scored(seed, members, METHODS[:1]) for seed in DEVELOPMENT[:_WITH_OTHER_MEMBERS]]
        print_errors(rows, METHODS[:1])
        print_allowances(rows, OURS)
    if not only_development:
        write_table(sets)
        draw(sets)


if __name__ == "__main__":
    main(sys.argv[1:] == ["development"])
