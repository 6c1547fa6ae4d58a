"""How each kind of check, and each symbol of its calculation, is shown."""

from typing import NamedTuple

from response_seismic_coeff.checks import Check
from response_seismic_coeff.report.words import later


class Quantity(NamedTuple):
    """Shown as `factor` times its value in kN and m. `unit` is that of the shown value."""

    unit: str
    digits: int
    factor: float = 1.0


_RATIO, _PERCENT, _LENGTH = Quantity("", 2), Quantity("%", 3, 100), Quantity("m", 2)
_FORCE, _MOMENT, _CURVATURE = Quantity("kN", 0), Quantity("kN·m", 0), Quantity("1/km", 2, 1e3)
_STRESS, _STEEL, _SIZE = Quantity("N/mm²", 2, 1e-3), Quantity("N/mm²", 0, 1e-3), Quantity("mm", 0, 1e3)
# A check's own forces are per metre of depth, though its details are for one member.
PER_METRE = (_FORCE, _MOMENT)


class Shown(NamedTuple):
    """`demand` and `limit` head their columns, and `symbols` are the details to show, where the check has them."""

    label: str
    quantity: Quantity
    demand: str = later("Demand")
    limit: str = later("Limit")
    symbols: str = ""


KINDS = {
    "flexure": Shown(later("Curvature ductility"), _RATIO, "μ", "μa", "N M Mc My Mu phi phi_y phi_u"),
    "ultimate-moment": Shown(later("Ultimate moment"), _MOMENT, "|M|", "Mu/γb", "N"),
    "ultimate-curvature": Shown(later("Ultimate curvature"), _CURVATURE, "φ", "φu/γb", "N"),
    "shear": Shown(later("Shear"), _FORCE, "γi V", "Vyd", "N bw d beta_d beta_p beta_n a/d Vdd t sigma_g Vcd Vsd"),
    "web-crushing": Shown(later("Web crushing"), _FORCE, "γi V", "Vwcd", "bw d fwcd"),
    "axial": Shown(later("Axial force"), _FORCE, symbols="N"),
    "failure-mode": Shown(later("Shear at flexural strength"), _FORCE, "Vmu", "Vyd", "V M/Mu"),
    "concrete-stress": Shown(later("Concrete stress"), _STRESS, "σc", "σca", "N M"),
    "concrete-tension": Shown(later("Tension against prestress"), _STRESS, symbols="N M sigma_ce"),
    "steel-stress": Shown(later("Steel stress"), _STEEL, "σs", "σsa", "N M"),
    "shear-stress": Shown(later("Shear stress"), _STRESS, "τ", "τa", "V bw d tau_a1 tau_s tau_a2"),
    "bearing": Shown(later("Bearing"), _FORCE, "−N", "Ra", "Ru Ws W n Nc"),
    "pull-out": Shown(later("Pull-out"), _FORCE, "N", "Pa", "Pu W n Nt"),
    "head-punching": Shown(later("Punching above the pile's head"), _STRESS, "τ", "τa", "N D h"),
    "head-bearing": Shown(later("Side bearing at the pile's head"), _STRESS, "σ", "σa", "V M D L"),
    "head-tension": Shown(later("Tension in the anchor bars"), _FORCE, "N", "Nt"),
    "drift": Shown(later("Storey drift"), _PERCENT),
    "residual-drift": Shown(later("Residual drift"), _PERCENT),
    "stability": Shown(later("Stability ratio for P-Δ"), Quantity("", 3), "θ", later("Limit"), "P δ V h"),
    "flotation": Shown(later("Flotation"), _RATIO, later("Required"), "Fs", "W Ws Qs Pa Us Ud"),
    "liquefaction": Shown(later("Liquefaction"), _RATIO, later("Required"), "FL"),
}
SYMBOLS = {
    **{key: (key, _FORCE) for key in ("N", "V", "Vcd", "Vsd", "Vdd", "Ru", "Pu", "Nc", "Nt")},
    **{key: (key, _FORCE) for key in ("W", "Ws", "Qs", "Pa", "Us", "Ud", "P")},
    **{key: (key, _MOMENT) for key in ("M", "Mc", "My", "Mu")},
    **{key: (key, _SIZE) for key in ("bw", "d", "t", "δ")},
    **{key: (key, _LENGTH) for key in ("D", "h", "L")},
    **{key: (key, _RATIO) for key in ("a/d", "M/Mu")},
    **{f"beta_{mark}": (f"β{mark}", _RATIO) for mark in "dpn"},
    **{f"tau_{mark}": (f"τ{mark}", _STRESS) for mark in ("a1", "a2", "s")},
    **{f"sigma_{mark}": (f"σ{mark}", _STRESS) for mark in ("g", "ce")},
    "phi": ("φ", _CURVATURE),
    "phi_y": ("φy", _CURVATURE),
    "phi_u": ("φu", _CURVATURE),
    "fwcd": ("fwcd", _STRESS),
    "n": ("n", Quantity("", 1)),
}


def plain_kind(check: Check) -> str:
    """The same under dead load as in an earthquake."""
    return check.kind.removeprefix("dead-")


def shown_as(check: Check) -> Shown:
    return KINDS.get(plain_kind(check)) or Shown(check.kind, _RATIO)


def unit_of(check: Check) -> str:
    """That of its demand and limit as they are held, in kN and m."""
    held = {_FORCE: "kN/m", _MOMENT: "kN m/m", _CURVATURE: "1/m", _STRESS: "kPa", _STEEL: "kPa"}
    return held.get(shown_as(check).quantity, "")
