"""Unlimited exam-style questions, for the screen, for --plain and for paper.

A *form* is a function that makes one `Exercise` from random numbers. The forms are in `windows`,
`policies` and `memory`, and `topics` groups them. `drill` asks them one at a time, and
`course.worksheets` prints them.

A seed must give the same questions in every release, so a form must keep drawing the same random
numbers in the same order.
"""
