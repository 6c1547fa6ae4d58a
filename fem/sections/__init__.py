"""Cross-sections and their mechanics. A shape is one file, and one line in `SHAPES`."""

from fem.sections.pipe import PipeSection
from fem.sections.rectangle import ConcreteSection
from fem.sections.reinforcement import Reinforcement
from fem.sections.section import Section

SHAPES: tuple[type[Section], ...] = (
    ConcreteSection,
    PipeSection,
)

__all__ = ["SHAPES", "ConcreteSection", "PipeSection", "Reinforcement", "Section"]
