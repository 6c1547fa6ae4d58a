"""Retrying a step that does not converge, with other algorithms and then in halves."""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

FALLBACKS = ("KrylovNewton", "NewtonLineSearch")
# A short search along each correction stops stations from flipping to and fro, and speeds up strained soil.
SHORT_SEARCH = ("NewtonLineSearch", "-tol", 0.4, "-maxIter", 3)


@dataclass
class Ladder:
    """Owns the algorithm and the convergence test of the current analysis. `retries` counts failed attempts.

    A step has converged when the norm of the forces out of balance is within `unbalance` kN, and that of the last
    correction within `correction` m, if one is given. The correction alone would not do: KrylovNewton can stall
    far from balance.
    """

    ops: ModuleType
    unbalance: float = 0.1
    correction: float | None = 1e-6
    max_iterations: int = 20
    max_halvings: int = 6
    halvings_before_fallbacks: int = 0
    algorithm: tuple[str | float, ...] = ("Newton",)
    retries: int = 0

    def install(self) -> None:
        self._select(*self.algorithm)

    def advance(self, attempt: Callable[[float], int], size: float, halvings: int = 0) -> bool:
        """Cover `size` by calls of `attempt(size)`, which returns the status of `ops.analyze`.

        Every rung keeps the same tolerance. On failure the model is left at its last converged state.
        """
        if attempt(size) == 0:
            return True
        self.retries += 1
        try:
            for algorithm in FALLBACKS if halvings >= self.halvings_before_fallbacks else ():
                self._refresh_tangents(attempt, size)
                self._select(algorithm, patience=3)
                if attempt(size) == 0:
                    return True
                self.retries += 1
            if halvings == self.max_halvings:
                return False
            self._refresh_tangents(attempt, size)
        finally:
            self.install()
        return all(self.advance(attempt, size / 2, halvings + 1) for _ in range(2))

    def load_step(self, size: float) -> int:
        self.ops.integrator("LoadControl", size)
        return int(self.ops.analyze(1))

    def time_step(self, size: float) -> int:
        return int(self.ops.analyze(1, size))

    def _refresh_tangents(self, attempt: Callable[[float], int], size: float) -> None:
        """Hysteretic keeps the tangent of a failed attempt, however wild. So make a tame one that is sure to fail."""
        self.ops.test("NormUnbalance", -1.0, 1)
        self.ops.algorithm("Newton", "-initial")
        attempt(size / 100)

    def _select(self, *algorithm: str | float, patience: int = 1) -> None:
        iterations = patience * self.max_iterations
        if self.correction is None:
            self.ops.test("NormUnbalance", self.unbalance, iterations)
        else:
            self.ops.test("NormDispAndUnbalance", self.correction, self.unbalance, iterations, 0)
        self.ops.algorithm(*algorithm)
