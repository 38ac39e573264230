"""Homework, for `wstui worksheet`: practice questions with different numbers for each student.

`sheets.make_sheets` sets the questions. `printed` writes them for paper. `bank` turns them into
questions that a course's own system can mark, which `gift` and `qti` write for Moodle and Canvas.
"""
