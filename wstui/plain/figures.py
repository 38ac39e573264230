"""Moved to wstui.render.figure_speech."""

from wstui.render.figure_speech import table_in_words

__all__ = ["table_in_words"]
