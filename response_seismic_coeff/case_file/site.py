"""The `[site]` table."""

from typing import Any, Literal

from fem import Bedrock, Layer, RambergOsgood, Site, TabulatedCurves
from fem.soil.curves import SoilCurves
from response_seismic_coeff.case_file.tables import TomlTable, either, inside, table_of
from sdof import InputError, shear_velocity

_Base: Any = either(Literal["rigid"], table_of(Bedrock), lambda value: isinstance(value, dict))
_CURVE_KEYS = {"alpha", "beta", "max_damping", "reference_strain", "curves", "elastic"}


class CurvesTable(TomlTable):
    strains: list[float]
    modulus_ratios: list[float]
    dampings: list[float]


class LayerTable(TomlTable):
    name: str = ""
    thickness: float
    vs: float | None = None
    n_value: float | None = None
    soil: Literal["clay", "sand"] | None = None
    density: float
    poisson: float
    damping: float
    alpha: float = 0.0
    beta: float = 0.0
    max_damping: float = 0.0
    reference_strain: float = 0.0
    curves: CurvesTable | None = None
    elastic: Literal[True] = True

    def build(self) -> Layer:
        return Layer(self.thickness, self._vs(), self.density, self.poisson, self.damping, self._curves(), self.name)

    def _vs(self) -> float:
        if self.vs is not None and self.n_value is None:
            return self.vs
        if self.vs is None and self.n_value is not None and self.soil is not None:
            return shear_velocity(self.n_value, self.soil)
        raise InputError("needs either vs, or n_value and soil")

    def _curves(self) -> SoilCurves | None:
        given = self.model_fields_set & _CURVE_KEYS
        if given == {"alpha", "beta", "reference_strain"}:
            return RambergOsgood(self.alpha, self.beta, self.reference_strain)
        if given == {"max_damping", "reference_strain"}:
            return RambergOsgood.from_max_damping(self.max_damping, self.reference_strain)
        if given == {"curves"} and self.curves:
            return TabulatedCurves(**self.curves.given())
        if given == {"elastic"}:
            return None
        raise InputError(
            "needs one of: alpha, beta and reference_strain; max_damping and reference_strain; curves; "
            f"elastic = true. It has {', '.join(sorted(given)) or 'none'}"
        )


class SiteTable(TomlTable):
    layers: list[LayerTable]
    base: _Base
    water_table: float | None = None
    rayleigh_frequencies: list[float] | None = None

    def build(self) -> Site:
        layers = []
        for number, layer in enumerate(self.layers, 1):
            with inside(f"site.layers[{number}]"):
                layers.append(layer.build())
        with inside("site.base"):
            base = None if self.base == "rigid" else Bedrock(**self.base.given())
        with inside("site"):
            return Site(tuple(layers), base, **self.given("layers", "base"))
