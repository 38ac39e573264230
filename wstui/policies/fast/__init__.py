"""Quicker ways to get the numbers that the policies give. Tests hold each to its policy's class.

`shortcuts.py` says which policy has which. A new policy needs nothing here.
"""
