"""What the commands do, and how they end."""

import signal
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from checks.core.gc_pause import collector_paused
from ifctools.errors import InputError, own_fault

OK, FAILS, REFUSED, NOTHING_CHECKED, INTERRUPTED = 0, 1, 2, 3, 130


@dataclass(frozen=True, slots=True)
class Options:
    project: Path | None = None
    forces: Path | None = None
    analyse: bool = False
    annex: str | None = None
    out: Path = Path("reports")
    only: str | None = None
    strict: bool = False
    schedule: bool = False
    colour: bool = False
    force_table: bool = True


def guarded(work: Callable[[], int], subject: Path | None = None) -> int:
    """The exit code of some work. Whatever goes wrong becomes one message."""
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with collector_paused():
            return work()
    except InputError as error:
        message = str(error)
    except KeyboardInterrupt:
        print("Interrupted. No output was left half written.", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        message = str(InputError(subject, "there is not enough memory", "Split the model or the force table"))
    except Exception as error:
        message = f"{subject}: {own_fault(error)}." if subject else f"{own_fault(error)}."
    print(f"Error: {message}", file=sys.stderr)
    return REFUSED
