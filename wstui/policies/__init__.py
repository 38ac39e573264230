"""Policies for one program: the rules, their totals, their steps and their curves."""
