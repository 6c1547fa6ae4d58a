"""Seeded random facilities in case format 2, each with its own structure, site and motion."""

from pathlib import Path
from random import Random

import tomli_w

from facilities.reinforcing import reinforced
from facilities.sites import random_motion, random_site
from facilities.structures import KINDS, with_piles


def kind_of(seed: int) -> str:
    return list(KINDS)[seed % len(KINDS)]


def facility(seed: int, records: Path | None = None, real_share: float = 0.4) -> dict:
    """The case as a parsed file. Seeds take the kinds in turn. With a folder of `records`, some motions are real."""
    random = Random(seed)
    structure = KINDS[kind_of(seed)](random)
    depth = structure["frame"]["base_depth"]
    site = random_site(random, depth)
    if random.random() < 0.5:
        structure = with_piles(random, structure, site)
    case = {"format_version": 2, "name": f"{kind_of(seed)} {seed}", "site": site, **structure}
    case["motion"] = random_motion(random, records, real_share)
    return reinforced(random, case)


def write_facility(folder: Path, seed: int, records: Path | None = None, real_share: float = 0.4) -> Path:
    """The case's file, which is made only once."""
    path = folder / f"{seed:04d}.toml"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        text = tomli_w.dumps(facility(seed, records, real_share))
        path.write_text(text, encoding="utf-8")
    return path
