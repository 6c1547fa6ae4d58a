"""Cross-sections and their mechanics."""

from fem.sections.shapes import ConcreteSection, PipeSection, Reinforcement, Section

__all__ = ["ConcreteSection", "PipeSection", "Reinforcement", "Section"]
