"""The drawing toolkit. It knows nothing about paging, and nothing about Textual.

Start with `line.py`: every picture on screen is a list of `Line`s. `table.py` and `charts/` turn a
`Table` or a `Chart` into lines, and `export/` writes the same values to files. `theme.py` and
`glyphs.py` say what each colour and symbol means.
"""
