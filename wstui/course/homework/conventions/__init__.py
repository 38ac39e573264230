"""The other ways in which books, and learners, work the same problem.

`search.explanations(problem, answer)` gives those that would make the answer right.
A convention is one of these:

- another value of one of the policy's parameters, which `variations.py` finds by itself;
- another rule, which is one row in `rules.py`, often with a small class in `mixins.py`;
- another way of writing down the same run, which is one function in `notations.py`.
"""
