"""Moved to wstui.render.speech."""

from wstui.render.speech import spoken

__all__ = ["spoken"]
