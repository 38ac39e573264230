"""Ways to measure a running program.

valgrind.py          records a compiled program's references; elf.py finds its variables and lines
recorder.py          records the references that Python code makes to arrays
python_program.py    runs such code in a process of its own, for `wstui record`
live/                measures the working set of any process, without recording it
"""
