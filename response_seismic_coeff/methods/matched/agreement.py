"""Whether the static runs came to what the light model found. Where they did not, one of the two is wrong."""

from collections.abc import Iterator

import numpy as np

from fem import Result
from fem.notices import Notice
from response_seismic_coeff.methods.matched.peaks import Peaks

_DRIFT_FACTOR, _DUCTILITY_FACTOR = 1.25, 1.5
# In m. The ratio of smaller drifts says nothing.
_SLIGHT_DRIFT = 1e-4


def disagreements(result: Result, peaks: Peaks) -> Iterator[Notice]:
    drift = float(peaks.of_members("drift")[0])
    if max(drift, result.drift) > max(_DRIFT_FACTOR * min(drift, result.drift), _SLIGHT_DRIFT):
        yield Notice("matched-drift-differs", static=1000 * result.drift, light=1000 * drift)
    static = np.array([member.ductility.max() for member in result.members])
    light = peaks.of_members("ductility")
    worst = int((light / static.clip(1)).argmax())
    if light[worst] > _DUCTILITY_FACTOR * max(1.0, static[worst]):
        member = result.model.mesh.frame.members[worst].name
        yield Notice("matched-ductility-short", member=member, static=float(static[worst]), light=float(light[worst]))


def is_disagreement(warning: str) -> bool:
    return isinstance(warning, Notice) and warning.code in ("matched-drift-differs", "matched-ductility-short")
