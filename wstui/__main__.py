"""Where `wstui` and `python -m wstui` begin: prepare for a quick start, then run `cli.main`."""

import gc
import os
import signal
import sys

_THREADS_VARIABLE = "OPENBLAS_NUM_THREADS"
# Imports make many objects and little garbage, so frequent collections only delay the start.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 150_000
# The status that a shell reports for a program ended by ctrl+c.
_INTERRUPTED = 128 + signal.SIGINT


def start() -> int:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        _import_numpy_without_threads()
        from wstui.cli import main

        return main()
    except KeyboardInterrupt:
        return _INTERRUPTED


def _import_numpy_without_threads() -> None:
    """numpy's threads for linear algebra are never used here, and keep the CPU busy at first."""
    if _THREADS_VARIABLE in os.environ:
        return
    os.environ[_THREADS_VARIABLE] = "1"
    import numpy  # noqa: F401

    # A program that is being recorded must not inherit the setting.
    del os.environ[_THREADS_VARIABLE]


if __name__ == "__main__":
    sys.exit(start())
