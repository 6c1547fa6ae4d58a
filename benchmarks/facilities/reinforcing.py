"""Bars that carry the dead load at working stresses, with the tanks full and empty, and a random reserve."""

import math
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np

from fem.solvers.opensees.solver import solve_static
from response_seismic_coeff.inputs.case_file import build_case
from response_seismic_coeff.methods.setup import case_model

_AREAS = {13: 126.7, 16: 198.6, 19: 286.5, 22: 387.1, 25: 506.7, 29: 642.4, 32: 794.2, 35: 956.6}
_WORKING_STRESS = 150e3
# A section is deepened while M/(b d²) is over this many kPa, which keeps the concrete within its working stress.
_MOST_BENDING = 1150.0
_COVER = 0.08
_FLOTATION = 1.25


def reinforced(random: Random, case: dict) -> dict:
    case.pop("spacing", None)
    sections = {name: section for name, section in case["sections"].items() if name != "pile"}
    reserves = {name: random.uniform(1.0, 1.4) for name in sections}
    least = {
        name: random.uniform(*((0.004, 0.01) if "width" in sections[name] else (0.002, 0.005))) for name in sections
    }
    for section in sections.values():
        section["reinforcement"] = {"area": 0.008 * section["depth"] * section.get("width", 1.0), "cover": _COVER}
    while (forces := _dead_forces(case)) is None or _deepen(sections, forces):
        if forces is None:
            case["site"]["water_table"] += 0.5
    for name, section in sections.items():
        shear, hogging, sagging = forces.get(name, (0.0, 0.0, 0.0))
        width, lever = section.get("width", 1.0), 0.875 * (section["depth"] - _COVER)
        areas = [
            max(reserves[name] * moment / (_WORKING_STRESS * lever), least[name] * width * section["depth"])
            for moment in (hogging, sagging)
        ]
        if name.startswith(("slab", "beam", "base")):
            # A face keeps half of the other's bars, for the earthquake's reversals.
            top, bottom = (_bars(max(area, max(areas) / 2), section) for area in areas)
            faces = {"top": top, "bottom": bottom}
        else:
            faces = {"bars": _bars(max(areas), section)}
        # Stirrups for the dead load, and enough that most members yield in bending first.
        needed = max(shear / _WORKING_STRESS, 0.5 * max(areas) * lever) / lever * 0.2 * reserves[name]
        legs = max(2, math.ceil(needed / (_AREAS[16] * 1e-6)))
        section["reinforcement"] = {**faces, "cover": _COVER, "stirrups": f"{legs}-D16@200"}
    return case


def _dead_forces(document: dict) -> dict[str, np.ndarray] | None:
    """Each section's largest shear, hogging and sagging moment in one member. None if the structure would float."""
    quiet = {"type": "II", "ground": "I", "duration": 15.0}
    case = build_case({**document, "motion": quiet}, Path("facility.toml"), {})
    forces: dict[str, np.ndarray] = {}
    for frame in dict.fromkeys([replace(case.frame, tanks=()), case.frame]):
        model = case_model(replace(case, frame=frame)).with_elastic_frame()
        uplift = 9.81 * max(0.0, -frame.base_level - case.site.water_table) * sum(document["frame"]["bays"])
        if not frame.piles and -model.structure_loads[:, 1].sum() < (_FLOTATION - 1) * uplift:
            return None
        dead = model.places.forces(solve_static(model, 1e-9 * model.masses, 1).self_weight_forces)
        for member, places in zip(frame.members, model.places.members, strict=True):
            _, shear, moment = (
                dead[places.span][places.stations[0] : places.stations[-1] + 1].T * member.section.spacing
            )
            own = np.abs(shear).max(), -moment.min(), moment.max()
            forces[member.section.name] = np.maximum(forces.get(member.section.name, 0.0), own)
    return forces


def _deepen(sections: dict[str, dict], forces: dict[str, np.ndarray]) -> bool:
    deepened = False
    for name, section in sections.items():
        moment = forces[name][1:].max() if name in forces else 0.0
        needed = math.ceil(10 * (_COVER + math.sqrt(moment / (_MOST_BENDING * section.get("width", 1.0))))) / 10
        deepened |= needed > section["depth"]
        section["depth"] = max(needed, section["depth"])
    return deepened


def _bars(area: float, section: dict) -> str:
    """The lightest usual arrangement that has the area."""
    if "width" in section:
        choices = {f"{count}-D{size}": count * _AREAS[size] for size in (19, 22, 25, 29, 32) for count in range(3, 13)}
    else:
        choices = {f"D{size}@{pitch}": 1000 / pitch * bar for size, bar in _AREAS.items() for pitch in (250, 200, 125)}
    return min(
        (name for name in choices if choices[name] * 1e-6 >= area),
        key=choices.__getitem__,
        default=max(choices, key=choices.__getitem__),
    )
