"""Loads, runs and tests a policy of the user's own.

`source.py` reads the file, `loading.py` makes a policy of it, and `isolation.py` runs it in another
process. `differences.py` is the search behind `wstui test-policy`, on the strings of `trials.py`.
"""
