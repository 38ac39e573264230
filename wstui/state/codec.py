"""Turns frozen dataclasses into plain JSON values and back, checked against their annotations.

Scenes, lessons and decks are all read and written this way:

    decode(Scene, {"t": 3})                    a new value, with defaults for the rest
    updated(scene, {"curves": {"log": True}})  a copy with some fields changed
    encode(scene)                              ready for json.dumps

Data of the wrong shape raises an InputError that names the field. A dataclass that accepts other
spellings of its fields can define a classmethod `gather(data, base)`, which returns the data in
the usual shape. `base` is the value being updated, or None.
"""

import sys
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from wstui.machine.settings import Change, MachineSettings
from wstui.model.locality import Recipe
from wstui.policies import parameters
from wstui.util.errors import InputError
from wstui.util.text import join_words, suggestion

Value = TypeVar("Value")

_TYPE_NAMES = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    dict: "a table of named values",
    NoneType: "null",
}
# A Scene's annotations name these without importing them, to keep start-up quick.
_NOT_IMPORTED = {
    "Change": Change,
    "MachineSettings": MachineSettings,
    "Recipe": Recipe,
    "Value": parameters.Value,
}


@cache
def _annotations(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, localns=_NOT_IMPORTED | vars(sys.modules[kind.__module__]))


def encode(value: Any) -> Any:
    """Every field is written, so that a later change of default cannot change what was saved."""
    if is_dataclass(value):
        return {field.name: encode(getattr(value, field.name)) for field in fields(value)}
    return [encode(item) for item in value] if isinstance(value, tuple) else value


def decode(kind: type[Value], data: object, where: str = "") -> Value:
    """The value that `data` describes. Errors name the field, starting from `where`."""
    value: Value = _decode(kind, data, where, None)
    return value


def updated(value: Value, changes: Mapping[str, object], where: str = "") -> Value:
    """A copy with some fields changed, at any depth."""
    result: Value = _decode(type(value), changes, where, value)
    return result


def _decode(kind: Any, data: Any, where: str, base: Any) -> Any:
    """`data` as a value of type `kind`. A dataclass takes its other fields from `base`."""
    origin = get_origin(kind)
    parts = get_args(kind)
    if origin in (Union, UnionType):
        return _decode_union(parts, data, where, base)
    if origin is Literal:
        if data not in parts:
            raise _type_error(where, join_words([repr(part) for part in parts], "or"), data)
        return data
    if origin is dict:
        return _decode(dict, data, where, None)
    if origin is tuple:
        return _decode_tuple(parts, data, where)
    if is_dataclass(kind):
        return _decode_dataclass(kind, data, where, base if type(base) is kind else None)
    # JSON writes 20.0 as 20. A huge integer would overflow a float.
    if kind is float and type(data) is int and abs(data) < 2**63:
        return float(data)
    if type(data) is not kind:
        raise _type_error(where, _TYPE_NAMES[kind], data)
    return data


def _decode_union(kinds: tuple[Any, ...], data: Any, where: str, base: Any) -> Any:
    errors = []
    for kind in kinds:
        try:
            return _decode(kind, data, where, base)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _decode_tuple(kinds: tuple[Any, ...], data: Any, where: str) -> tuple[Any, ...]:
    if not isinstance(data, list | tuple):
        raise _type_error(where, "a list", data)
    if kinds[-1] is Ellipsis:
        kinds = kinds[:1] * len(data)
    if len(kinds) != len(data):
        raise _type_error(where, f"a list of {len(kinds)}", data)
    return tuple(_decode(kinds[i], item, f"{where}[{i}]", None) for i, item in enumerate(data))


def _decode_dataclass(kind: Any, data: Any, where: str, base: Any) -> Any:
    if not isinstance(data, Mapping):
        raise _type_error(where, _TYPE_NAMES[dict], data)
    if hasattr(kind, "gather"):
        data = kind.gather(data, base)
    known = {field.name: field for field in fields(kind)}
    prefix = f"{where}." if where else ""
    values = {}
    for name, item in data.items():
        if name not in known:
            raise InputError(f"there is no setting {prefix}{name}{suggestion(str(name), known)}")
        values[name] = _decode(
            _annotations(kind)[name], item, prefix + name, getattr(base, name, None)
        )
    if base is not None:
        return replace(base, **values)
    for name, field in known.items():
        required = field.default is MISSING and field.default_factory is MISSING
        if required and name not in values:
            raise InputError(f"{prefix}{name} is missing")
    return kind(**values)


def _type_error(where: str, wanted: str, data: object) -> InputError:
    return InputError(f"{where or 'this'} must be {wanted}, not {data!r:.60}")
