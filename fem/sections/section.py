"""What all sections share. Inputs describe one member; the properties are per metre of depth."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from fem.sections.description import Construction, Description, Web
from fem.validation import require_between, require_positive
from sdof.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Section(ABC):
    """What all sections share. Members repeat every `spacing` metres out of plane."""

    _SHEAR_FACTOR: ClassVar[float]

    youngs_modulus: float
    poisson: float
    density: float
    name: str = ""
    spacing: float = 1.0
    damping: float = 0.02
    yield_moment: float | None = None
    hardening: float = 0.01
    hinge_length: float | None = None

    def __post_init__(self) -> None:
        require_positive(spacing=self.spacing, yield_moment=self.yield_moment, hinge_length=self.hinge_length)
        require_between(1e6, 1e9, "kPa", youngs_modulus=self.youngs_modulus)
        require_between(0, 0.499, poisson=self.poisson)
        require_between(0.01, 20, "t/m³", density=self.density)
        require_between(0, 0.5, damping=self.damping)
        require_between(0.001, 0.5, hardening=self.hardening)

    @property
    @abstractmethod
    def height(self) -> float:
        """The size in the plane of bending."""

    @property
    @abstractmethod
    def area(self) -> float: ...

    @property
    @abstractmethod
    def inertia(self) -> float: ...

    @property
    @abstractmethod
    def construction(self) -> Construction | None:
        """None where the section gives only its yield moment, and has no known strength."""

    @property
    @abstractmethod
    def description(self) -> Description: ...

    @property
    @abstractmethod
    def steel_area(self) -> float: ...

    @abstractmethod
    def ultimate_moment_at(self, axial: float) -> float:
        """Under an axial force (tension positive), with no safety factor. Zero where that force alone is too much."""

    def web(self) -> Web:
        raise InputError(f"section {self.name}: has no reinforced web")

    @abstractmethod
    def _computed_yield_moment(self, compression: float) -> float:
        """For one member under the compression on it."""

    @property
    def shear_area(self) -> float:
        return self._SHEAR_FACTOR * self.area

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson))

    @property
    def plastic_hinge_length(self) -> float:
        return self.hinge_length or self.height

    def yield_moment_at(self, axial: float) -> float:
        """The given yield moment, or the one computed under an axial force (tension positive)."""
        return (self.yield_moment or self._computed_yield_moment(-axial * self.spacing)) / self.spacing
