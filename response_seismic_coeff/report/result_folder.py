"""A folder that holds the files of one run, and never those of two.

A run's files are written apart, and then take the place of the earlier run's. A list in the folder tells our files
from the user's: only a file that we wrote, and that is unchanged since, is ever deleted.
"""

import hashlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from sdof import InputError

_LIST = ".rsc-files"
_DRAFT = ".rsc-writing-"
# These go first and come last, so that neither stands without the rest of its run.
_HEADLINES = ("report.html", "summary.json")
# A case file may name these, so a run of another command leaves them where they are.
_REUSABLE = ("motion.csv", "motion_opensees.txt", "surface.csv", "*.toml")
# What a folder from before there was a list may hold of a check, a comparison, a site or a study.
_UNLISTED = {
    "html": "report",
    "json": "summary",
    "csv": "checks overview sections storeys coefficients history nodes sublayers runs",
    "png": "members mesh motion spectra accelerations drift ground_profiles loops coefficients deformed moment shear "
    "axial hinges",
    "vtu": "dynamic snapshot equivalent-linear secant nonlinear displacement-matched dynamic_frames/frame_*",
    "pvd": "dynamic",
}


class ResultFolder:
    """Made before the analysis starts, so that a folder which cannot be written costs no run.

    `names` are files that are sure to be written. `tell` is given anything that the user should know.
    """

    def __init__(
        self,
        path: Path,
        command: str,
        names: Iterable[str] = (),
        inputs: Iterable[Path | None] = (),
        tell: Callable[[str], None] = lambda _: None,
    ) -> None:
        self.path, self._command, self._tell = path, command, tell
        self._inputs = [file for file in inputs if file and file.exists()]
        try:
            path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path).close()
        except OSError as error:
            raise _refusal(path, error) from error
        self._require_replaceable(names)

    @contextmanager
    def writing(self) -> Iterator[Path]:
        """Yield an empty folder, whose files become the result if the block succeeds."""
        with _locked(self.path) as alone:
            for left_behind in self.path.glob(f"{_DRAFT}*") if alone else ():
                shutil.rmtree(left_behind, ignore_errors=True)
            try:
                with tempfile.TemporaryDirectory(prefix=_DRAFT, dir=self.path, ignore_cleanup_errors=True) as scratch:
                    draft = Path(scratch, "new")
                    draft.mkdir()
                    try:
                        yield draft
                    except Exception as error:
                        self._salvage(draft)
                        if isinstance(error, InputError):
                            raise InputError(str(error).replace(str(draft), str(self.path))) from error
                        raise
                    self._publish(draft)
            except OSError as error:
                raise _refusal(self.path, error) from error

    def _salvage(self, draft: Path) -> None:
        """Finished numbers may have cost a long run, and outlive a report that cannot be made."""
        with suppress(OSError, InputError):
            if self._earlier()[1]:
                self._tell(f"{self.path} still holds the earlier run, whole, and nothing of this one")
                if _files(draft):
                    kept = shutil.copytree(draft, tempfile.mkdtemp(prefix="rsc-unfinished-"), dirs_exist_ok=True)
                    self._tell(f"the files that this run did finish are in {kept}")
            elif _files(draft):
                self._publish(draft)

    def _publish(self, draft: Path) -> None:
        new = _files(draft)
        self._require_replaceable(new)
        listing = {"command": self._command, "files": {name: _digest(draft / name) for name in new}}
        (draft / _LIST).write_text(json.dumps(listing, indent=1), encoding="utf-8")
        command, earlier = self._earlier()
        ours = command == self._command
        stale = [
            name
            for name in earlier
            if not self._is_input(self.path / name) and (ours or not any(map(Path(name).match, _REUSABLE)))
        ]
        leaving = sorted({*stale, *(name for name in new if (self.path / name).exists())}, key=_headlines_first)
        kept = [name for name in leaving if not (ours and earlier.get(name) == _digest(self.path / name))]
        aside = next(folder for number in count(1) if not (folder := self.path / f"earlier-{number}").exists())
        discarded = draft.with_name("old")
        moves = [(self.path / name, (aside if name in kept else discarded) / name) for name in leaving]
        moves += [(self.path / _LIST, discarded / _LIST)] * (self.path / _LIST).exists()
        moves += [(draft / name, self.path / name) for name in (_LIST, *sorted(new, key=_headlines_first)[::-1])]
        _move_all(moves)
        for folder in {(self.path / name).parent for name in leaving} - {self.path}:
            with suppress(OSError):
                folder.rmdir()
        if kept:
            self._tell(
                f"moved to {aside}, as they are not from this run: {', '.join(kept[:8])}" + "..." * (len(kept) > 8)
            )

    def _earlier(self) -> tuple[str, dict[str, str]]:
        """The earlier run's command, and those of its files that are still here, with their digests if known."""
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            listing, inside = json.loads((self.path / _LIST).read_bytes()), self.path.resolve()
            found = {name: digest for name, digest in listing["files"].items() if (self.path / name).is_file()}
            return listing["command"], {
                name: digest for name, digest in found.items() if (self.path / name).resolve() == inside / name
            }
        with suppress(OSError, ValueError, TypeError):
            if "format_version" in json.loads((self.path / "summary.json").read_bytes()):
                patterns = [f"{stem}.{suffix}" for suffix, stems in _UNLISTED.items() for stem in stems.split()]
                files = (file for pattern in patterns for file in self.path.glob(pattern) if file.is_file())
                return "", {file.relative_to(self.path).as_posix(): "" for file in files}
        return "", {}

    def _is_input(self, file: Path) -> bool:
        return any(map(file.samefile, self._inputs))

    def _require_replaceable(self, names: Iterable[str]) -> None:
        for file in filter(Path.exists, (self.path / name for name in names)):
            if self._is_input(file):
                raise InputError(f"{file}: is an input, and would be overwritten; give another --out folder")
            try:
                file.open("r+b").close()  # On Windows this fails while Excel has the file open.
            except OSError as error:
                raise _refusal(file, error) from error


def _refusal(place: Path, error: OSError) -> InputError:
    cause = "it is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
    return InputError(f"--out: {place}: cannot be written: {cause or error}")


def _files(folder: Path) -> list[str]:
    return sorted(file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())


def _digest(file: Path) -> str:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _headlines_first(name: str) -> tuple[int, str]:
    return _HEADLINES.index(name) if name in _HEADLINES else len(_HEADLINES), name


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """All of them, or none."""
    with ExitStack() as undo:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(source, target)
            undo.callback(os.replace, target, source)
        undo.pop_all()


@contextmanager
def _locked(folder: Path) -> Iterator[bool]:
    """Wait for any other run that is writing here. Yields False where the system cannot lock a folder."""
    with ExitStack() as held:
        locked = False
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                descriptor = os.open(folder, os.O_RDONLY)
                held.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
                locked = True
        yield locked
