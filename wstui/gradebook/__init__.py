"""A class's results, which are kept only under `wstui serve --roster FILE --results FOLDER`.

`roster` reads the list of students. `store` keeps their codes, answers and progress in the folder.
`report` makes the tables of `wstui results`.
"""
