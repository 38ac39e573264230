"""Lecturing from a deck, and making one."""
