"""The line that shows how far a long job has come."""

import sys
import threading
from contextlib import suppress

WIDTH = 60


def show(seconds: int | None, steps: tuple[int, int] | None) -> None:
    """Redraws the line on a terminal or in a notebook, or clears it if `seconds` is None."""
    # A closed or absent standard error must not end the job.
    with suppress(OSError, ValueError, AttributeError):
        if threading.current_thread() is threading.main_thread() and (
            sys.stderr.isatty() or "ipykernel" in sys.modules
        ):
            done = f"{steps[0]} of {steps[1]} steps so far, " if steps and steps[1] else ""
            line = "" if seconds is None else f"sslcarma: {done}{seconds} s"
            sys.stderr.write(f"\r{line:<{WIDTH}}\r")
            sys.stderr.flush()
