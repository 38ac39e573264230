"""A user's policy file: its text, and the class that running it defines.

A policy file is code. It is read only when the user names it on the command line or in the Open
dialog, and never for a lesson, a deck or a guest.
"""

import linecache
import sys
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import lru_cache
from importlib.util import decode_source
from itertools import count
from pathlib import Path
from types import ModuleType

from wstui.policies.base import Policy
from wstui.policies.errors import PolicyError, describe_error, last_line_in, located
from wstui.policies.names import split_file_name
from wstui.util.errors import InputError
from wstui.util.text import join_words

_LARGEST_FILE = 1_000_000
_UTF_16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_module_numbers = count(1)


@dataclass(frozen=True)
class PolicySource:
    """A policy file as it was when it was read. Saving the file again does not change this."""

    path: str
    data: bytes = field(repr=False)
    # Which class is meant, if the file has several.
    class_name: str = ""

    @classmethod
    def read(cls, text: str) -> "PolicySource":
        """`text` is like `mine.py` or `mine.py:Oldest`. Nothing in the file is run yet."""
        path, class_name = split_file_name(text)
        try:
            if not Path(path).is_file():
                raise InputError(f"there is no policy file {path}")
            with Path(path).open("rb") as file:
                data = file.read(_LARGEST_FILE + 1)
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error
        if len(data) > _LARGEST_FILE:
            raise InputError(f"{path} is too large to be a policy")
        return cls(path, data, class_name)

    def load(self) -> type[Policy]:
        """Run the file, once, and return its policy. Raises PolicyError if that fails."""
        return _load(self)


@lru_cache(maxsize=64)
def _load(source: PolicySource) -> type[Policy]:
    module = _run(source)
    classes = [
        value
        for value in dict.fromkeys(each for each in vars(module).values() if isinstance(each, type))
        if issubclass(value, Policy) and value.__module__ == module.__name__
    ]
    if source.class_name:
        chosen = [each for each in classes if each.__name__ == source.class_name]
    else:
        # A class that others build on is not itself the policy.
        chosen = [each for each in classes if not set(each.__subclasses__()) & set(classes)]
    if len(chosen) == 1:
        return chosen[0]
    if not classes:
        raise PolicyError(f"{source.path} has no class that is a subclass of wstui.Policy")
    names = [each.__name__ for each in classes]
    raise PolicyError(
        f"{source.path} defines {join_words(names)}: say which is meant, "
        f"as in {source.path}:{names[0]}"
    )


def _run(source: PolicySource) -> ModuleType:
    module = ModuleType(f"_wstui_policy_{next(_module_numbers)}")
    module.__file__ = source.path
    sys.modules[module.__name__] = module
    # The file may import its neighbours. Their folder goes last, so that they hide no library.
    folder = str(Path(source.path).absolute().parent)
    if folder not in sys.path:
        sys.path.append(folder)
    try:
        data = source.data
        if data.startswith(_UTF_16_MARKS):
            data = data.decode("utf-16").encode()
        code = compile(data, source.path, "exec", dont_inherit=True)
        # Messages must quote this text, even if the file has been saved again since.
        lines = decode_source(data).splitlines(keepends=True)
        linecache.cache[source.path] = (len(data), None, lines, source.path)
        with redirect_stdout(sys.stderr):
            exec(code, vars(module))
    except (Exception, SystemExit) as error:
        line = last_line_in(source.path, error)
        raise located(source.path, line, describe_error(error)) from error
    return module
