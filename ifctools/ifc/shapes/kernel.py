"""IfcOpenShell's geometry kernel, for the few shapes that are not read directly.

It runs in a process of its own, so that a crash or an endless loop on a bad shape costs only that shape.
"""

import contextlib
import json
import queue
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import IO, Any

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.ifc.file.entities import Entity, File, describe

SECONDS_PER_SHAPE = 30.0
SECONDS_PER_BYTE = 2e-7  # allowed for opening the file
MOST_RESTARTS = 3
_WORKER = Path(__file__).with_name("kernel_worker.py")


class Kernel:
    """Starts at the first request. Results are in the file's length unit."""

    def __init__(self, file: File) -> None:
        self._file = file
        self._cleanup = contextlib.ExitStack()
        self._copy: Path | None = None
        self._process: subprocess.Popen[str] | None = None
        self._answers: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._restarts = 0

    def triangles(self, item: Entity) -> tuple[Floats, Ints]:
        """Vertices and triangles of a representation item."""
        vertices, triangles = self._ask(item)
        return np.array(vertices, dtype=float).reshape(-1, 3), np.array(triangles, dtype=int).reshape(-1, 3)

    def placement(self, placement: Entity) -> list[Vec]:
        """The x, y and z axes and the origin."""
        return [vec(column) for column in np.array(self._ask(placement))[:3].T]

    def close(self) -> None:
        self._stop()
        self._cleanup.close()
        self._copy = None

    def _ask(self, entity: Entity) -> Any:
        if self._restarts > MOST_RESTARTS:
            raise Unreadable(f"{describe(entity)} needs the geometry kernel, which this file crashes or stalls")
        seconds = SECONDS_PER_SHAPE
        try:
            if self._process is None:
                seconds += SECONDS_PER_BYTE * self._start()
            assert self._process is not None
            print(entity.id(), file=self._process.stdin, flush=True)
            answer = json.loads(self._answers.get(timeout=seconds))
        except (OSError, queue.Empty, json.JSONDecodeError):
            self._stop()
            self._restarts += 1
            answer = None
        if not answer:
            raise Unreadable(f"IfcOpenShell cannot evaluate {describe(entity)}")
        return answer

    def _start(self) -> int:
        """Returns the size of the file that the new process has to open."""
        if self._copy is None:
            copy = Path(self._cleanup.enter_context(tempfile.TemporaryDirectory())) / "model.ifc"
            self._file.write(copy)
            self._copy = copy
        command = [sys.executable, "-P", str(_WORKER), str(self._copy)]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="latin-1"
        )
        self._answers = queue.SimpleQueue()
        threading.Thread(target=_forward, args=(self._process.stdout, self._answers), daemon=True).start()
        return self._copy.stat().st_size

    def _stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            with contextlib.suppress(OSError):
                if self._process.stdin:
                    self._process.stdin.close()
            self._process = None


def _forward(output: IO[str], answers: queue.SimpleQueue[str]) -> None:
    with output:
        for line in output:
            if line.startswith("answer "):  # the kernel prints messages of its own
                answers.put(line.removeprefix("answer "))
    answers.put("")
