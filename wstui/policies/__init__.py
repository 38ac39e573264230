"""Policies decide which of one program's pages stay in memory.

The policies themselves are in `builtin/`. The files beside this one are the framework:

- `base.py` says what a policy is, and `runner.py` runs one. Read these first.
- `parameters.py`, `settings.py` and `defaults.py` say what can be set, and to what.
- `registry.py` and `names.py` find a policy by name, and `info.py` describes it.
- `curves.py` counts a run's totals (`totals.py`), and `replay.py` finds its steps (`steps.py`).
- `cost.py` turns faults into time.

`own/` loads a user's policy, whose failures `errors.py` explains. `analysis/` compares policies.
`fast/` gets the same numbers sooner, and you do not need it to understand any policy.
"""
