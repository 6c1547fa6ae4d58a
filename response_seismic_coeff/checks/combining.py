"""The envelope of several results."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem import Result, SectionResult
from fem.results.member_result import MemberResult, merged


def combined(results: Sequence[Result]) -> Result:
    """Displacements, coefficients and the ground response are those of the run with the largest drift.

    Values at nodes and along the members come only from the results on the first one's mesh.
    """
    alike = [result for result in results if np.array_equal(result.model.mesh.nodes, results[0].model.mesh.nodes)]
    return replace(
        max(alike, key=lambda result: result.drift),
        drift=max(result.drift for result in results),
        storeys=tuple(
            max(same, key=lambda storey: storey.drift)
            for same in zip(*(result.storeys for result in results), strict=True)
        ),
        sections=tuple(map(_worst, zip(*(result.sections for result in results), strict=True))),
        spans=tuple(map(_worst, zip(*(result.spans for result in results), strict=True))),
        members=tuple(map(_merged_alike, zip(*(result.members for result in alike), strict=True))),
        least_forces=np.min([result.least_forces for result in alike], axis=0),
        greatest_forces=np.max([result.greatest_forces for result in alike], axis=0),
        free_field_acceleration=max(result.free_field_acceleration for result in results),
        seconds=sum(result.seconds for result in results),
        warnings=tuple(dict.fromkeys(warning for result in results for warning in result.warnings)),
    )


def _merged_alike(same: Sequence[MemberResult]) -> MemberResult:
    """A run with no live loads has no places beside them."""
    return merged([own for own in same if np.array_equal(own.distances, same[0].distances)])


def _worst(same: Sequence[SectionResult]) -> SectionResult:
    return replace(
        max(same, key=lambda section: section.ductility),
        moment=max(section.moment for section in same),
        shear=max(section.shear for section in same),
        axial=max(section.axial for section in same),
        axial_at_moment=max(same, key=lambda section: section.moment).axial_at_moment,
        axial_at_shear=max(same, key=lambda section: section.shear).axial_at_shear,
    )
