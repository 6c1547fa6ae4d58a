"""A report as data. The same document becomes a page and a workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias

from response_seismic_coeff.report.text_table import TextTable


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: bytes


@dataclass(frozen=True)
class Text:
    """A paragraph for each line, or a list."""

    lines: Sequence[str]
    style: Literal["plain", "small", "list", "warning", "formula"] = "plain"


@dataclass(frozen=True)
class Heading:
    title: str


@dataclass(frozen=True)
class Banner:
    """The first line is the headline, and `style` is a verdict."""

    style: str
    lines: Sequence[str]


Block: TypeAlias = TextTable | Picture | Text | Heading | Banner


def has_content(block: Block) -> bool:
    if isinstance(block, TextTable):
        return bool(block.rows)
    return bool(block.lines) if isinstance(block, Text | Banner) else True


class Chapter:
    """Empty tables and texts are left out, and so is a heading or a chapter with nothing else."""

    def __init__(self, title: str, *blocks: Block) -> None:
        pairs = pairwise([*filter(has_content, blocks), Heading("")])
        self.title = title
        self.blocks = [block for block, following in pairs if not type(block) is type(following) is Heading]

    @property
    def headings(self) -> list[str]:
        return [block.title for block in self.blocks if isinstance(block, Heading)]


class Document:
    """`facts`, such as the date, and then `front` stand before the contents. `listings` go to the workbook alone."""

    def __init__(
        self,
        title: str,
        front: Sequence[Block],
        chapters: Sequence[Chapter],
        *,
        facts: Sequence[tuple[str, str]] = (),
        listings: Sequence[Chapter] = (),
    ) -> None:
        self.title, self.facts, self.front = title, facts, tuple(filter(has_content, front))
        self.chapters, self.listings = ([part for part in parts if part.blocks] for parts in (chapters, listings))

    @property
    def pictures(self) -> list[Picture]:
        return [block for chapter in self.chapters for block in chapter.blocks if isinstance(block, Picture)]


def numbered(chapter: Chapter, number: int) -> Iterator[tuple[str, Block]]:
    """Headings, tables and pictures are each counted within their chapter."""
    counts = dict.fromkeys((Heading, TextTable, Picture), 0)
    for block in chapter.blocks:
        if (kind := type(block)) in counts:
            counts[kind] += 1
        yield f"{number}.{counts[kind]}" if kind in counts else "", block
