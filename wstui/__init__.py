"""Denning's working set model. Start with `WorkingSet`, in model/working_set.py.

These names are the Python interface, which docs/python.md describes. The submodules may change.
"""

from typing import TYPE_CHECKING

from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.api import Trace, curves, faults, grid, read, sizes, steps, working_set
    from wstui.model.working_set import WorkingSet
    from wstui.policies.base import Frame, Policy
    from wstui.policies.parameters import Parameter
    from wstui.recording.recorder import Recorder

__all__ = [
    "Frame",
    "InputError",
    "Parameter",
    "Policy",
    "Recorder",
    "Trace",
    "WorkingSet",
    "curves",
    "faults",
    "grid",
    "read",
    "sizes",
    "steps",
    "working_set",
]
__version__ = "1.1.0"


def __getattr__(name: str) -> object:
    """Import a name when it is first used, so that the engine and a policy need no numpy."""
    module: object
    if name == "WorkingSet":
        import wstui.model.working_set as module
    elif name in ("Frame", "Policy"):
        import wstui.policies.base as module
    elif name == "Parameter":
        import wstui.policies.parameters as module
    elif name == "Recorder":
        import wstui.recording.recorder as module
    elif name in __all__:
        import wstui.api as module
    else:
        raise AttributeError(f"module 'wstui' has no attribute {name!r}")
    return getattr(module, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
