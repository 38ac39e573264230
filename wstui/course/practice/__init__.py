"""Exam-style questions without end, for the screen, for plain text and for paper."""
