"""Being a guest in the user's OpenSees domain: borrowing tags, and explaining what it refuses."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from types import ModuleType

from fem.opensees.plugin.capture import captured, lines_of
from sdof.errors import InputError

FIRST_TAG = 900_000_000
# Shared by all plug-ins of the process, so that two on one model never clash.
_default_tags = count(FIRST_TAG)


class Host:
    """The user's model. OpenSees refuses a tag that is taken, also of the kinds that it cannot list."""

    def __init__(self, ops: ModuleType, first_tag: int | None) -> None:
        self.ops = ops
        self._tags = _default_tags if first_tag is None else count(require_tag("first_tag", first_tag))

    def new_tag(self) -> int:
        return next(self._tags)

    def free_tags(self, number: int, taken: Iterable[int]) -> list[int]:
        """For the kinds that OpenSees can list."""
        used, tags = set(taken), list[int]()
        while len(tags) < number:
            if (tag := self.new_tag()) not in used:
                tags.append(tag)
        return tags

    @contextmanager
    def defining(self, what: str) -> Iterator[None]:
        """Turn OpenSees's "See stderr output" into an error that says what happened."""
        with captured() as text:
            try:
                yield
            except self.ops.OpenSeesError as error:
                said = " / ".join(lines_of(text)[-3:])
                if "exists" in said:
                    raise InputError(
                        f"{what}: its tag is taken in your model, where nothing was overwritten; give another "
                        f"tag, or a first_tag from which on all are free (OpenSees: {said})"
                    ) from error
                raise InputError(f"{what}: OpenSees refused it: {said}") from error

    def require_plane(self) -> None:
        try:
            with captured():
                dimensions = self.ops.getNDM()[0]
        except self.ops.OpenSeesError:
            dimensions = 0
        if dimensions != 2:
            raise InputError('the plug-in needs a 2D model: call ops.model("basic", "-ndm", 2, ...) first')

    def add_pattern(self, series: str, forces: Mapping[int, Sequence[float]]) -> int:
        (tag,) = self.free_tags(1, self.ops.getPatterns())
        with self.defining(f"load pattern {tag}"):
            self.ops.timeSeries(series, tag)
            self.ops.pattern("Plain", tag, tag)
            for node, force in forces.items():
                if any(force):
                    self.ops.load(node, *force)
        return tag


def require_tag(name: str, tag: int) -> int:
    # OpenSeesPy takes no NumPy integer, and wraps what does not fit in 32 bits.
    if not (0 < tag <= 2_000_000_000 and tag == int(tag)):
        raise InputError(f"{name}: must be a whole number from 1 to 2,000,000,000, not {tag}")
    return int(tag)
