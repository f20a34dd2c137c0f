"""How the machine's cores may be used."""

import gc
import os
import sys
import threading

# Workers already fill the cores, and a sum split among threads can differ in its last digit.
ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_OBJECTS_BETWEEN_SEARCHES = 100_000


def collect_garbage_rarely() -> None:
    """Imports and page layout make millions of lasting objects, which each search goes through."""
    gc.set_threshold(_OBJECTS_BETWEEN_SEARCHES, 3, 3)


def can_fork() -> bool:
    """Forking saves a worker its start, but is safe only on Linux and without other threads."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return False
    # Pango and BLAS have threads of their own, which Python does not count.
    threaded_blas = "numpy" in sys.modules and os.environ.get("OPENBLAS_NUM_THREADS") != "1"
    return not threaded_blas and "weasyprint" not in sys.modules
