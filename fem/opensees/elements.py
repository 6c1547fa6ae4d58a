"""OpenSees definitions of the soil and the members, under tags that the caller hands out."""

from collections.abc import Callable, Sequence
from types import ModuleType

from fem.sections import Section
from fem.soil.backbone import backbone_polygon
from fem.soil.curves import RambergOsgood

# While new soil takes up the nodes' settlement, it has this share of its shear modulus.
SLACK = 1e-4


def define_elastic_soil(ops: ModuleType, tag: int, shear_modulus: float, poisson: float, density: float = 0.0) -> None:
    ops.nDMaterial("ElasticIsotropic", tag, 2 * shear_modulus * (1 + poisson), poisson, density)


def bulk_modulus(shear_modulus: float, poisson: float) -> float:
    return 2 * shear_modulus * (1 + poisson) / (3 * (1 - 2 * poisson))


def define_masing_soil(
    ops: ModuleType, tag: int, soil: RambergOsgood, shear_modulus: float, poisson: float, density: float = 0.0
) -> None:
    """Plane-strain Ramberg-Osgood soil. It stays elastic until `updateMaterialStage` sets its stage to 1."""
    strains, stresses = backbone_polygon(soil)
    backbone = [float(value) for pair in zip(strains, stresses / strains, strict=True) for value in pair]
    # With a backbone given, the cohesion and the peak strain are ignored but must be positive.
    numbers = [density, shear_modulus, bulk_modulus(shear_modulus, poisson), 1.0, 1.0]
    if tuple(map(int, ops.version().split(".")[:2])) >= (3, 8):
        numbers += [0.0, 100.0, 0.0]  # friction angle, reference pressure, pressure exponent
    ops.nDMaterial("PressureIndependMultiYield", tag, 2, *map(float, numbers), -len(strains), *backbone)


def define_beam(
    ops: ModuleType,
    tag: int,
    nodes: Sequence[int],
    transformation: int,
    section: Section,
    length: float,
    hinges: Sequence[tuple[float, float] | None],
    new_tag: Callable[[], int],
    line_mass: float = 0.0,
) -> None:
    """A Timoshenko element with, at each end, None or a hinge as (yield moment, length that yields).

    `new_tag` gives tags that are free among materials, sections and beam integrations.
    """
    modulus = section.youngs_modulus
    elastic = new_tag()
    shear_factor = section.shear_area / section.area
    ops.section("Elastic", elastic, modulus, section.area, section.inertia, section.shear_modulus, shear_factor)
    # Simpson's rule is exact for the elastic flexibility, also under a uniform load. A hinge is a bilinear section
    # at an end, whose weight is taken off the elastic one there.
    weight = hinge_weight(section, length)
    points = [(elastic, 0.5, 2 / 3)]
    for place, hinge in zip((0.0, 1.0), hinges, strict=True):
        points.append((elastic, place, 1 / 6 - weight if hinge else 1 / 6))
        if hinge is None:
            continue
        yield_moment, hinge_length = hinge
        axial, shear, bending, bilinear = new_tag(), new_tag(), new_tag(), new_tag()
        ops.uniaxialMaterial("Elastic", axial, modulus * section.area)
        ops.uniaxialMaterial("Elastic", shear, section.shear_modulus * section.shear_area)
        # With this slope, the point's plastic rotation is that of `hinge_length` of the member.
        hardening = 1 / (1 + (1 / section.hardening - 1) * hinge_length / (weight * length))
        ops.uniaxialMaterial("Steel01", bending, yield_moment, modulus * section.inertia, hardening)
        ops.section("Aggregator", bilinear, axial, "P", bending, "Mz", shear, "Vy")
        points.append((bilinear, place, weight))
    rule = new_tag()
    sections, places, weights = zip(*points, strict=True)
    ops.beamIntegration("UserDefined", rule, len(points), *sections, *places, *weights)
    ops.element("forceBeamColumn", tag, *nodes, transformation, rule, "-iter", 20, 1e-10, "-mass", line_mass)


def hinge_weight(section: Section, length: float) -> float:
    """An integration weight at which a hinge's section is as flexible as the whole element, bent or sheared.

    With less, forceBeamColumn's own iteration can cycle when a hinge unloads, and then accept wrong forces.
    """
    bending, shear = section.youngs_modulus * section.inertia, section.shear_modulus * section.shear_area
    return max(1 / 2, 1 / 6 + 2 * bending / (shear * length**2))
