"""The model for notebooks and scripts. docs/python.md has examples of every function.

Wherever a function takes a trace, it also takes anything that `read` does. Pages are given by
their names, which are strings, and time starts at 1.
"""

import warnings
from collections.abc import Iterable
from functools import lru_cache
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.trace import Trace as Trace
from wstui.notebook import Grid, StepTable
from wstui.policies.base import Policy
from wstui.policies.curves import totals
from wstui.policies.defaults import unmeasured
from wstui.policies.info import PolicyInfo, info_of
from wstui.policies.parameters import WINDOW, Value
from wstui.policies.registry import PARAMETERS, policy_named
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings, check_reachable
from wstui.readers.files import read_file
from wstui.readers.load import read_named, read_pages
from wstui.readers.options import make_options
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.text import suggestion

Readable: TypeAlias = Trace | str | PathLike[str] | Iterable[object]

_gap_index = lru_cache(maxsize=2)(GapIndex)


def read(source: Readable, **options: object) -> Trace:
    """Read a file, a bundled name, a typed string, or a list or an array of pages.

    The keywords are the reading flags: `input_format`, `page_size`, `column`, `lines`,
    `process_column`, `count_column`, `history`, `history_pages`, `skip`, `limit` and `only`.
    Notices about how the source was read come as warnings.
    """
    return _read(source, options)


def _read(source: Readable, options: dict[str, object]) -> Trace:
    read_options = make_options(**options)
    if isinstance(source, Trace):
        if read_options != make_options():
            raise InputError(
                "this trace has been read already, so give the options with its source"
            )
        return source
    if isinstance(source, str):
        result = finish(read_named(source, read_options))
    elif isinstance(source, PathLike):
        result = finish(read_file(Path(source), read_options))
    else:
        result = read_pages(source, read_options)
    for notice in result.notices:
        warnings.warn(notice, stacklevel=3)
    return result.trace


def working_set(trace: Readable, t: int, window: int) -> frozenset[str]:
    """W(t, T): the pages used in the last `window` references up to time t."""
    trace = _read(trace, {})
    if not isinstance(t, Integral) or not 0 <= t <= len(trace):
        raise InputError(f"t must be from 0 to {len(trace)}, not {t!r:.60}")
    pages = _gap_index(trace).working_set(int(t), _window(window))
    return frozenset(trace.labels[page] for page in pages)


def sizes(trace: Readable, window: int) -> NDArray[np.int32]:
    """w(t, T) for each t, so that w(t, T) is at index t - 1."""
    trace = _read(trace, {})
    return _gap_index(trace).sizes(1, len(trace), _window(window))


def curves(
    trace: Readable, windows: Iterable[int]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """s(T) and m(T) over the whole string, for each of the windows."""
    trace = _read(trace, {})
    if isinstance(windows, str) or not np.iterable(windows):
        raise InputError(f"windows must be a list of whole numbers, not {windows!r:.60}")
    live = finish(LiveCurves.build(_gap_index(trace), [_window(each) for each in windows]))
    whole = live.at(len(trace))
    return whole.mean_size, whole.missing_rate


def grid(trace: Readable, window: int) -> Grid:
    """The paper's Figure 3 for any string. A notebook shows it as a picture."""
    return Grid(_gap_index(_read(trace, {})), _window(window))


def faults(trace: Readable, policy: str | type[Policy], **parameters: Value | None) -> int:
    """A policy's faults, first uses included.

    `policy` is a name such as "lru", or a subclass of Policy. The keywords are its parameters,
    such as `frames=3`, `window=4` or `load_bit=0`.
    """
    trace = _read(trace, {})
    info = _policy(policy)
    return finish(totals(trace, info, _settings(trace, info, parameters))).faults


def steps(trace: Readable, policy: str | type[Policy], **parameters: Value | None) -> StepTable:
    """Each step of a policy, given as for `faults`. A notebook shows the table as a picture."""
    trace = _read(trace, {})
    info = _policy(policy)
    replay = PolicyReplay(_gap_index(trace), info, _settings(trace, info, parameters))
    return StepTable(replay)


def _window(window: object) -> int:
    # People often compute a window, as in len(trace) / 10.
    whole = int(window) if isinstance(window, float) and window.is_integer() else window
    return int(WINDOW.checked(whole))


def _policy(policy: object) -> PolicyInfo:
    if isinstance(policy, str):
        return policy_named(policy)
    if isinstance(policy, Policy):
        raise InputError(f"give the class {type(policy).__name__} itself, without brackets")
    if not (isinstance(policy, type) and issubclass(policy, Policy)):
        raise InputError(f"policy must be a name or a subclass of Policy, not {policy!r:.60}")
    return info_of(policy)


def _settings(trace: Trace, policy: PolicyInfo, given: dict[str, Value | None]) -> PolicySettings:
    known = PARAMETERS | {parameter.name: parameter for parameter in policy.parameters}
    for name in given:
        if name not in known:
            raise InputError(f"there is no parameter {name}{suggestion(name, known)}")
    for name in ("frames", "window"):
        if name in policy.takes and given.get(name) is None:
            raise InputError(f"{policy.name} needs {name}")
    # A size that the policy does not take is ignored, so that one call can serve every policy.
    ignored = {"frames", "window"} - set(policy.takes)
    values = {
        name: known[name].checked(value)
        for name, value in given.items()
        if value is not None and name not in ignored
    }
    settings = unmeasured(trace).changed(**values)
    check_reachable(settings.m1, settings.m2)
    return settings
