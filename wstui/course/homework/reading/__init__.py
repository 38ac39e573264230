"""Reads an answer as people have it. `read.py` is the way in."""
