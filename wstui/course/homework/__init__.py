"""Checking a learner's own answer, on any string, against the model and against other books.

`reading/` turns text into the `Answer`s that it may mean. `slips.py` finds the first column at
which an answer leaves the model, `conventions/` looks for another rule that explains it, and
`checking.py` puts these together into a verdict.
"""
