"""An OpenSeesPy oscillator of unit mass, for the tests and the speed benchmark."""

import numpy as np

from fem.solvers.opensees.loader import load_opensees


def displacements(motion, period, material, *, dt, duration, damping=0.05):
    """At every `dt`, for a zeroLength spring of this uniaxial `material`: its name, then its arguments."""
    ops = load_opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", motion.dt, "-values", *motion.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.rayleigh(4 * np.pi * damping / period, 0.0, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-12, 20)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    history = np.zeros(round(duration / dt) + 1)
    for step in range(1, history.size):
        if ops.analyze(1, dt):
            raise RuntimeError(f"OpenSees did not converge at {step * dt:g} s")
        history[step] = ops.nodeDisp(2, 1)
    ops.wipe()
    return history
