"""Checking a learner's own answer, on any string, against the model and against other books."""
