"""Moved to `wstui.readers.load`."""

from wstui.readers.load import read_named

__all__ = ["read_named"]
