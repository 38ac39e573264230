"""The Memory view: the simulated machine, which can be made to thrash and then cured.

`view.py` lists the keys, which `clock.py` and `controls.py` carry out. `picture.py` lays out the
screen from the parts in the other modules, and `prose.py` says the same in words for --plain.
"""
