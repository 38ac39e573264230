"""The Sizes view: eight experiments, from the end of the paper and from its first two figures.

Each experiment is a module that ends with its `PANEL`, and `view.py` lists them. `panel.py` and
`over_time.py` hold what several of them share.
"""
