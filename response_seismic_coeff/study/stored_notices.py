"""The notices of a stored run, also of one that holds only their texts."""

from collections.abc import Mapping
from typing import Any

from fem.notices import from_record

# Words that marked each notice for as long as runs were stored without codes. They must not follow a rewording.
_CODES_OF_BARE_TEXTS = {
    "the equivalent-linear run did not converge in": "iteration-unconverged",
    "and that wraps round to the start": "wrap-around",
    "the soil column is too coarse": "coarse-column",
    "the mesh is too coarse in layer": "coarse-mesh",
    "Hz, which needs": "coarse-step",
    "mistakes for slower waves": "aliasing",
    "soil strain reaches": "column-strain",
    "the soil's strain reaches": "mesh-strain",
    "uses a Ramberg-Osgood fit to the table": "fitted-table",
    "times the given peak at the ground surface": "surface-peak",
    "the gain was held at that limit": "gain-limited",
    "probably unstable: the bedrock peak": "bedrock-growth",
    "the result misses the record": "round-trip-misfit",
    "self-weight alone yields": "self-weight-yields",
    "uplift exceeds the structure's weight": "uplift",
    "exceeds what the frame can carry": "mechanism",
}


def stored_warnings(summary: Mapping[str, Any]) -> tuple[str, ...]:
    records = summary["notices"] if "notices" in summary else map(_migrated, summary["warnings"])
    return tuple(map(from_record, records))


def _migrated(text: str) -> dict[str, Any]:
    return {"code": next((code for words, code in _CODES_OF_BARE_TEXTS.items() if words in text), None), "text": text}
