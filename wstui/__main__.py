"""`wstui` and `python -m wstui`."""

import gc
import os
import signal
import sys

_THREADS = "OPENBLAS_NUM_THREADS"


def start() -> int:
    # Imports make many objects and little garbage, so frequent collections only delay the start.
    gc.set_threshold(50_000)
    try:
        _import_numpy()
        from wstui.cli import main

        return main()
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def _import_numpy() -> None:
    """Without the threads for linear algebra, which nothing here uses and which spin at first."""
    if _THREADS not in os.environ:
        os.environ[_THREADS] = "1"
        import numpy  # noqa: F401

        # A program that is being recorded must not inherit it.
        del os.environ[_THREADS]


if __name__ == "__main__":
    sys.exit(start())
