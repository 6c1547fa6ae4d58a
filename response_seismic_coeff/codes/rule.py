"""A design rule, with where it comes from and how far that is confirmed."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

# No rule was read in its code. It agrees in two public sources, was seen in one, is recalled, or is our own.
Trust: TypeAlias = Literal["two-sources", "one-source", "recalled", "ours"]

HIGHWAY_BRIDGES = "Specifications for Highway Bridges, Part V"


@dataclass(frozen=True)
class Rule:
    """`title` and `source` are English; `formula` has symbols only, a line for each equation."""

    key: str
    title: str
    formula: str
    source: str
    trust: Trust

    @property
    def confirm(self) -> bool:
        """Whether the user must confirm it against the code that governs."""
        return self.trust != "two-sources"
