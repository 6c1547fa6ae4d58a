"""What a case file says of a motion beyond its samples."""

from dataclasses import dataclass

from sdof import Motion


@dataclass(frozen=True, eq=False)
class MotionBasis:
    """It holds for this very `motion`, so a motion that replaces it inherits no excuse.

    `reason` is the engineer's for a motion below the code's. A synthetic one has its `zone_factor` and `edition`.
    """

    motion: Motion
    reason: str = ""
    zone_factor: float | None = None
    edition: int | None = None
