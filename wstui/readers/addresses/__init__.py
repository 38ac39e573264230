"""Trace files with one access on each line. `layouts.py` lists the layouts that are known."""
