"""A design rule, with where it comes from and how far that is confirmed."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

# No rule was read in its code. It agrees in two public sources, was seen in one, is recalled, or is our own.
Trust: TypeAlias = Literal["two-sources", "one-source", "recalled", "ours"]

HIGHWAY_BRIDGES = "Specifications for Highway Bridges, Part V"
JSCE_CONCRETE = "JSCE Standard Specifications for Concrete Structures, as a public design program has it"
PILE_DESIGN = "Japanese pile design practice, as public design programs and their sample calculations have it"
HIGHWAY_PROGRAMS = "Specifications for Highway Bridges, Part IV, as a public design program has it"
HIGHWAY_BRIDGES_RECALLED = "Specifications for Highway Bridges, as recalled"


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
