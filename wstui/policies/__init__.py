"""Policies decide which of one program's pages stay in memory.

Read `base.py` for what a policy is, `classic.py` for the shortest examples, and `runner.py` for
what calls them. `totals.py` counts a policy's faults and `replay.py` gives its steps. The modules
in `fast/` get the same numbers sooner, and you do not need them to understand any policy.
"""
