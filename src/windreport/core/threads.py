"""Work on long arrays side by side: NumPy lets other threads run while it computes."""

import os
from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORTH_A_THREAD = 30_000  # records; on shorter arrays the threads only get in each other's way
_MOST_THREADS = 4


def core_count() -> int:
    """The cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def each(function: Callable[[Item], Result], items: Sequence[Item], records: int) -> list[Result]:
    """The function of each item, in order. The calls must not depend on one another."""
    threads = min(core_count(), len(items), _MOST_THREADS)
    if threads < 2 or records < _WORTH_A_THREAD:
        return [function(item) for item in items]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))
