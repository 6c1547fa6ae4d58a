"""The soil column, whose time counts in every static method: 30 sublayers under 40 s of strong shaking."""

import timeit
from functools import partial

import numpy as np

from fem.ground import site_response
from fem.soil.curves import RambergOsgood
from fem.soil.site import Bedrock, Layer, Site
from sdof import Motion

TARGET_SECONDS = 0.08


def main():
    silt = Layer(20, 125, 1.8, 0.49, 0.05, RambergOsgood(1.886, 1.915, 1.904e-3))
    sand = Layer(72, 300, 2.0, 0.47, 0.05, RambergOsgood(3.025, 2.597, 6.06e-4))
    site = Site((silt, sand), Bedrock(500, 2.1))
    noise = np.convolve(np.random.default_rng(0).normal(size=4001), np.hanning(15), "same") * np.hanning(4001)
    motion = Motion(4 * noise / np.abs(noise).max(), 0.01)

    seconds = {}
    for method in ("linear", "equivalent-linear", "nonlinear"):
        ground = site_response(site, motion, method)
        seconds[method] = np.median(timeit.repeat(partial(site_response, site, motion, method), number=1))
        print(
            f"{method:17} {seconds[method]:.3f} s, {seconds[method] / seconds['linear']:4.1f} times linear; "
            f"{ground.strain.shape[1]} sublayers, {len(ground.times)} samples, "
            f"strain {100 * ground.peak_strain.max():.2f} %"
        )
    verdict = "met" if seconds["nonlinear"] < TARGET_SECONDS else "MISSED"
    print(f"nonlinear in under {TARGET_SECONDS} s: {verdict}")


if __name__ == "__main__":
    main()
