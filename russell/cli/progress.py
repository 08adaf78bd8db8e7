"""A spinner on the terminal for work that turns out to last over a second."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from russell.cli.console import style_of

_QUIET_SECONDS = 1.0


@contextmanager
def progress(activity: str) -> Iterator[Callable[[str], None]]:
    """Yields a function that renames the activity. Print nothing inside the block."""
    finished = threading.Event()

    def rename(new_activity: str) -> None:
        nonlocal activity
        activity = new_activity

    def spin() -> None:
        began, style, turn = time.monotonic(), style_of(sys.stderr), 0
        if finished.wait(_QUIET_SECONDS):
            return
        while not finished.wait(0.1):
            turn += 1
            spinner = "|/-\\"[turn % 4]
            line = f"{spinner} {style.safe(activity)} ({time.monotonic() - began:.0f} s)"
            print(f"\r{line:{style.width - 1}.{style.width - 1}}", end="", file=sys.stderr)
            sys.stderr.flush()
        print(f"\r{'':{style.width - 1}}\r", end="", file=sys.stderr, flush=True)

    if sys.stderr is None or not sys.stderr.isatty():
        yield rename
        return
    thread = threading.Thread(target=spin, daemon=True)
    thread.start()
    try:
        yield rename
    finally:
        finished.set()
        thread.join()
