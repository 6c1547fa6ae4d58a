"""The places along a member, each with forces that act there together."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fem.mesh.mesh import IndexArray
from fem.sections import Section
from response_seismic_coeff.codes.capacity import Forces
from sdof.units import FloatArray


class Spot(NamedTuple):
    """Forces that act together at one place. Shear is judged only where it is `off_face`."""

    distance: float
    section: Section
    forces: Forces
    off_face: bool


@dataclass(frozen=True, eq=False)
class Spots:
    """Many spots as arrays. `forces` is shaped (spot, 3), and `section_numbers` count among the distinct `sections`."""

    sections: tuple[Section, ...]
    section_numbers: IndexArray
    distances: FloatArray
    forces: FloatArray
    off_face: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.distances)

    def __getitem__(self, at: int) -> Spot:
        section, forces = self.sections[self.section_numbers.item(at)], Forces(*self.forces[at].tolist())
        return Spot(self.distances.item(at), section, forces, self.off_face.item(at))

    def __iter__(self) -> Iterator[Spot]:
        sections = (self.sections[number] for number in self.section_numbers.tolist())
        forces = map(Forces._make, self.forces.tolist())
        return map(Spot, self.distances.tolist(), sections, forces, self.off_face.tolist())

    @property
    def axials(self) -> FloatArray:
        return self.forces[:, 0]

    @property
    def shears(self) -> FloatArray:
        return self.forces[:, 1]

    @property
    def moments(self) -> FloatArray:
        return self.forces[:, 2]

    def take(self, chosen: IndexArray | NDArray[np.bool_], forces: FloatArray | None = None) -> "Spots":
        """Some of them, with their own forces or with others."""
        forces = self.forces[chosen] if forces is None else forces
        return Spots(self.sections, self.section_numbers[chosen], self.distances[chosen], forces, self.off_face[chosen])

    def in_section(self, section: Section) -> "Spots":
        """The same forces on another section, whose shear is not judged."""
        numbers, nowhere = np.zeros_like(self.section_numbers), np.zeros_like(self.off_face)
        return replace(self, sections=(section,), section_numbers=numbers, off_face=nowhere)

    @cached_property
    def for_shear(self) -> "Spots":
        return self.take(self.off_face)

    @cached_property
    def groups(self) -> list[tuple[Section, int, IndexArray]]:
        """A section, a sign of bending, and the spots that have both."""
        keys = 2 * self.section_numbers + (self.moments < 0)
        return [
            (self.sections[key // 2], -1 if key % 2 else 1, (keys == key).nonzero()[0]) for key in set(keys.tolist())
        ]
