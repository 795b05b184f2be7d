"""Write a set of files so that either all are new or all are as they were."""

import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from ifctools.errors import InputError

Writer = Callable[[Path], object]


def write_together(writers: Mapping[Path, Writer], outdated: Sequence[Path] = (), keep: Iterable[Path] = ()) -> None:
    """Each writer fills a scratch file; only then are the old files swapped out. Files in `keep` are never touched.

    All paths lie in one folder.
    """
    targets = _targets(list(writers), outdated, keep)
    if not targets:
        return
    current = folder = targets[0].parent
    if any(path.is_file() for path in (folder, *folder.parents)):
        raise InputError(folder, "this is a file, not a folder", "Choose another --out")
    scratch = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".ifctools-", dir=folder))
        for current, write in writers.items():
            write(scratch / current.name)
        with _uninterrupted():
            _swap(targets, scratch)
    except OSError as error:
        locked = Path(error.filename).name if error.filename else ""
        file = next((target for target in targets if target.name == locked), current)
        remedy = "Close it if it is open in Excel or a viewer, free some disk space, or choose another --out"
        raise InputError(
            file, f"cannot be written ({error.strerror}); earlier outputs are unchanged", remedy
        ) from error
    finally:
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)


def _targets(outputs: Sequence[Path], outdated: Sequence[Path], keep: Iterable[Path]) -> list[Path]:
    """The files to replace or remove."""
    inputs = [path for path in keep if path.exists()]

    def is_input(path: Path) -> bool:
        return path.exists() and any(path.samefile(other) for other in inputs)

    for target in outputs:
        if is_input(target):
            raise InputError(target, "this input has the name of an output", "Choose another folder with --out")
        if target.is_dir():
            raise InputError(target, "a folder has the name of this output", "Rename it, or choose another --out")
    return [*outputs, *(path for path in outdated if path.is_file() and not is_input(path))]


def _swap(targets: Sequence[Path], scratch: Path) -> None:
    """All old files leave before any new one arrives, so that even a killed process leaves no mix."""
    moves = [(target, scratch / f"{target.name}.old") for target in targets if target.exists()]
    moves += [(scratch / target.name, target) for target in targets if (scratch / target.name).exists()]
    done = []
    try:
        for source, destination in moves:
            source.replace(destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            destination.rename(source)
        raise


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and termination until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pending: list[int] = []
    kinds = (signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(kind, lambda number, frame: pending.append(number)) for kind in kinds]
    try:
        yield
    finally:
        for kind, handler in zip(kinds, before, strict=True):
            signal.signal(kind, handler)
        for number in pending[:1]:
            signal.raise_signal(number)
