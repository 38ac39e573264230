"""Checking a learner's own answer, on any string, against the model and against other books.

`parsing/` turns text into the answers that it may mean. `comparing.py` finds the first column at
which an answer leaves the model, `conventions/` looks for another rule that explains it, and
`checking.py` puts these together into a verdict.
"""
