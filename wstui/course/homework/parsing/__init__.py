"""Turns the text of an answer into the answers that it may mean. Start at `parser.py`.

`exports.py` first turns JSON, LaTeX or SVG into plain text. `lists.py` tries that as a list. It is
also tried as a table, in three stages: `table_cells.py` cuts it into cells, `table_layouts.py`
works out what each row holds, and `table_steps.py` reads the columns. Each attempt that succeeds
is an `Interpretation`, with a likelihood.
"""
