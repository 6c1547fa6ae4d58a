"""Noticing that new coefficients would add to earlier ones, whichever plug-in applied those."""

from collections.abc import Mapping, Sequence
from types import ModuleType

import numpy as np

from fem.notices import Notice
from sdof.errors import InputError

# Loads whose directions have a cosine below this cancel each other.
_OPPOSED = -0.5
# The process has one model, so it has one record: each pattern's forces, and the sway that the last push left.
_patterns: dict[int, dict[int, list[float]]] = {}
_left_swayed: dict[int, float] = {}


def remember_pattern(pattern: int, forces: Mapping[int, Sequence[float]]) -> None:
    _patterns[pattern] = {node: list(force) for node, force in forces.items() if any(force)}


def remember_sway(ops: ModuleType) -> None:
    _left_swayed.clear()
    _left_swayed.update({node: sway for node in ops.getNodeTags() if (sway := ops.nodeDisp(node, 1))})


def earlier_push_notices(ops: ModuleType, forces: Mapping[int, Sequence[float]]) -> tuple[Notice, ...]:
    """Refuses forces that would undo earlier ones."""
    _forget_those_gone(ops)
    nodes = list(forces)
    new, earlier, raised = np.array([forces[node][0] for node in nodes]), np.zeros(len(nodes)), False
    for pattern, loads in _patterns.items():
        factor = ops.getLoadFactor(pattern)
        raised |= factor != 0
        earlier += (factor or 1.0) * np.array([loads.get(node, [0.0])[0] for node in nodes])
    if new @ earlier < _OPPOSED * np.linalg.norm(new) * np.linalg.norm(earlier):
        raise InputError(
            "the model still carries earlier coefficients, which these would cancel: for the other direction, "
            "call ops.wipe() and rebuild the model, as rsc.push_model does; to add them on purpose, give on_top=True"
        )
    still_swayed = bool(_left_swayed) and all(
        node in forces and ops.nodeDisp(node, 1) == sway for node, sway in _left_swayed.items()
    )
    return (Notice("plugin-pushed-before"),) if raised or still_swayed else ()


def _forget_those_gone(ops: ModuleType) -> None:
    """After a wipe, another pattern may have the same tag."""
    present = ops.getPatterns()
    for pattern, loads in list(_patterns.items()):
        values = [value for force in loads.values() for value in force]
        if pattern not in present or ops.getNodeLoadData(pattern) != values:
            del _patterns[pattern]
