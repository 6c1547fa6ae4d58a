"""What a kind of check says of itself."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from response_seismic_coeff.checks.quantities import Quantity


@dataclass(frozen=True, eq=False)
class CheckKind:
    """`name` is the `kind` of its checks. The words are English, and `report/ja.toml` holds their Japanese.

    In a table, `demand` and `limit` head their columns, `symbols` are the details to show where a check has them, and
    `note` stands below. A `heading` gives the kind a part of its chapter, with the formulas. Without one, a member's
    kind is listed among "Other checks", and any other stands under its `label`.

    A member's check that lacks its data keeps a case from passing only under strict conditions, unless it is
    `always_required`. A `derived` kind is worked out from another, which reports the data that both lack.
    """

    name: str
    label: str
    quantity: Quantity
    demand: str = "Demand"
    limit: str = "Limit"
    symbols: Mapping[str, Quantity] = field(default_factory=dict)
    _: KW_ONLY
    heading: str = ""
    note: str = ""
    always_required: bool = False
    derived: bool = False
