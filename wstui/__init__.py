"""Denning's working set model, for terminals and notebooks."""

__version__ = "1.0.0"
