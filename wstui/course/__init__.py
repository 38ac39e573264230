"""The course: questions, and the lessons, practice and worksheets that ask them.

Start with `question`, which says what a question is and how a kind of answer is added, and then
`attempt`, which is one try at answering. `quantities` works answers out from the model, `lessons`
and `practice` make questions from those, and `progress` remembers how far the learner has got.

Nothing here reads keys or prints. `wstui.ui.course` shows all this on screen, and `wstui.plain`
in plain text.
"""
