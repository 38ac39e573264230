"""Measures the working set of a running process on Linux, for `wstui watch`.

process.py    reads and clears the use bits of one process
targets.py    says which process to measure: one that was running, or a command's busiest
sampler.py    measures it, one window after another
history.py    adds up the samples
"""
