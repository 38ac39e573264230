"""Denning's working set model. These names are the Python interface; the submodules may change."""

from typing import TYPE_CHECKING

from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.api import Trace, curves, faults, read, sizes, working_set

__all__ = ["InputError", "Trace", "curves", "faults", "read", "sizes", "working_set"]
__version__ = "1.0.0"


def __getattr__(name: str) -> object:
    # Every command passes through this file, and most need little of what the interface does.
    if name not in __all__:
        raise AttributeError(f"module 'wstui' has no attribute {name!r}")
    from wstui import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
