"""The settings of the members' design formulas."""

from dataclasses import dataclass

from fem.validation import require_between


@dataclass(frozen=True, kw_only=True)
class Factors:
    """Those of the JSCE shear formula: γc, γs, γb for each of its terms, γi, and βn's two."""

    concrete_factor: float = 1.3
    steel_factor: float = 1.0
    concrete_shear_factor: float = 1.3
    steel_shear_factor: float = 1.3
    structure_factor: float = 1.0
    compression_effect: float = 2.0
    tension_effect: float = 4.0

    def __post_init__(self) -> None:
        require_between(
            1,
            5,
            concrete_factor=self.concrete_factor,
            steel_factor=self.steel_factor,
            concrete_shear_factor=self.concrete_shear_factor,
            steel_shear_factor=self.steel_shear_factor,
            structure_factor=self.structure_factor,
        )
        require_between(0, 10, compression_effect=self.compression_effect, tension_effect=self.tension_effect)
