"""Charts, and how they are drawn in character cells.

To draw one, build a `Chart` (in `chart.py`) and pass it to `plot` (in `plot.py`). The other modules
are the steps of `plot`: `legend` chooses colours and markers, `axes` and `ticks` place the values,
and `area` and `strokes` paint them on a `canvas`. `sparklines` draws small charts without axes.
"""
