"""Lend a run more of Python's stack.

A call from Python code to Python code uses no C stack, so only the recursion limit is in the way.
The limit belongs to the whole process: it goes back when the last run that needs it has ended.
"""

import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager

_HIGHEST_LIMIT = 2**29  # Python 3.11 multiplies the limit by 3 in a C int

_lock = allocate_lock()
_borrowers = 0
_usual_limit = 0


@contextmanager
def stack_room(frames: int) -> Iterator[None]:
    global _borrowers, _usual_limit
    with _lock:
        if not _borrowers:
            _usual_limit = sys.getrecursionlimit()
        _borrowers += 1
        wanted = min(_usual_limit + frames, _HIGHEST_LIMIT)
        sys.setrecursionlimit(max(wanted, sys.getrecursionlimit()))
    try:
        yield
    finally:
        with _lock:
            _borrowers -= 1
            if not _borrowers:
                sys.setrecursionlimit(_usual_limit)
