"""Unlimited exam-style questions, for the screen, for --plain and for paper.

A *form* is a function that makes one `Exercise` from random numbers. The forms are in `windows`,
`policies`, `memory`, `costs`, `page_bits` and `layouts`, and `topics` groups them. `drill` asks
them one at a time, `exam` makes a mock paper of them, and `wstui.course.worksheets` prints them.

A seed must give the same worksheet in every release, so a form must keep drawing the same random
numbers in the same order.
"""
