"""The soil's materials."""

from collections.abc import Sequence
from types import ModuleType

from fem.materials.soil import bulk_modulus

# While new soil takes up the nodes' settlement, it has this share of its shear modulus.
SLACK = 1e-4


def define_elastic_soil(ops: ModuleType, tag: int, shear_modulus: float, poisson: float, density: float = 0.0) -> None:
    ops.nDMaterial("ElasticIsotropic", tag, 2 * shear_modulus * (1 + poisson), poisson, density)


def define_backbone_soil(
    ops: ModuleType,
    tag: int,
    backbone: Sequence[tuple[float, float]],
    shear_modulus: float,
    poisson: float,
    density: float = 0.0,
) -> None:
    """Masing soil through (strain, G/G0). It stays elastic until `updateMaterialStage` sets its stage to 1."""
    # With a backbone given, the cohesion and the peak strain are ignored but must be positive.
    numbers = [density, shear_modulus, bulk_modulus(shear_modulus, poisson), 1.0, 1.0]
    if tuple(map(int, ops.version().split(".")[:2])) >= (3, 8):
        numbers += [0.0, 100.0, 0.0]  # friction angle, reference pressure, pressure exponent
    points = [value for point in backbone for value in point]
    ops.nDMaterial("PressureIndependMultiYield", tag, 2, *map(float, numbers), -len(backbone), *points)
