"""What a log's readings say of the water. A doubtful one is taken on the safe side, with a notice."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fem.notices import Notice

# A level outside these is a code for "none", such as -99.99 or 9999.99.
_LEVELS = -9.0, 99.0
# 水位種別コード, as public logs use it. The format's own table of codes was not at hand.
_DRY_CODES = {"11", "21", "91"}
_WET_CODES = {"12", "13", "22", "23"}
# 無水掘り and 無水位 speak of drilling without fluid, and 逸水なし of losing none. Neither is a dry hole.
_WATER = "(?:(?:地下|孔内)水位?|水位)[はがをも:、 ]*"
_DRY = re.compile(
    rf"{_WATER}(?:無(?!水)|な[しいく]|ナシ|(?:認め|見)られ[ずな]|確認され[ずな])|^水(?:無し?|なし)$|^dry(?: hole)?$"
    r"|^no (?:ground ?)?water(?: level| found)?$"
)
# No level was found, which does not show that there is none.
_NOT_FOUND = re.compile(f"(?:^|{_WATER})(?:未確認|未測定|不明|(?:確認|測定)(?:でき|出来|不|せず))")
_ARTESIAN = re.compile("被圧|自噴|artesian")


@dataclass(frozen=True)
class WaterReading:
    """`remark` is in lower case and plain width."""

    level: float | None
    code: str
    remark: str
    dated: bool

    @property
    def depth(self) -> float | None:
        return self.level if self.level is not None and _LEVELS[0] < self.level < _LEVELS[1] else None

    @property
    def says_dry(self) -> bool:
        return self.code in _DRY_CODES or bool(_DRY.search(self.remark))

    @property
    def contradicts_itself(self) -> bool:
        """It says dry, and yet gives a level with a code or a further remark that speaks of water."""
        says_wet = self.code in _WET_CODES or bool(
            re.search("水位|被圧|自噴|湧水(?![な無])", _DRY.sub("", self.remark))
        )
        return self.says_dry and bool(self.depth) and says_wet and not _NOT_FOUND.search(self.remark)

    @property
    def is_empty(self) -> bool:
        """Its number, if it has one, is no water level."""
        if self.says_dry:
            return not self.contradicts_itself
        return not self.depth and bool(_NOT_FOUND.search(self.remark))


def water_levels(readings: Sequence[WaterReading]) -> tuple[float, ...]:
    return tuple(one.depth for one in readings if one.depth is not None and not one.is_empty)


def dry_depth(readings: Sequence[WaterReading], log_depth: float) -> float | None:
    """How deep the hole is shown to be dry: to the depth that its readings give, or else to its end."""
    dry = [one for one in readings if one.is_empty and one.says_dry]
    if not dry:
        return 0.0 if any(one.is_empty for one in readings) else None
    return min(max((one.depth for one in dry if one.depth and one.depth > 0), default=log_depth), log_depth)


def water_notes(readings: Sequence[WaterReading], log: str) -> tuple[Notice, ...]:
    notes = []
    if empty := [one.depth for one in readings if one.is_empty and one.depth is not None]:
        notes.append(Notice("dry-readings", log=log, depths=empty))
    for one in readings:
        if one.depth is None or one.is_empty:
            continue
        if one.contradicts_itself:
            notes.append(Notice("unusual-dry-and-wet", log=log, level=one.depth))
        elif one.depth < 0:
            code = "unusual-artesian" if _ARTESIAN.search(one.remark) else "unusual-negative-level"
            notes.append(Notice(code, log=log, level=one.depth))
        elif one.depth == 0 and not one.dated:
            notes.append(Notice("unusual-zero-level", log=log))
    return tuple(dict.fromkeys(notes))
