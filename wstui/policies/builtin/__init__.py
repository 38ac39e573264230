"""The policies that come with wstui, with a file for each family.

Start with `classic.py`. A class in one of the families is found by its `name`, so it needs no
registering. `hand.py` is not a family: it has the hand that `clock.py` and `ticking.py` share.
"""
