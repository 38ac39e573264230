"""A classroom: guests watch the lecturer's screen, answer polls, and open sessions of their own.

`serving` opens a `room`, which holds each `guest`. `broadcast` draws the lecture for those who
watch, and `workers` runs their own sessions. Guests come in through `auth` and a `connection`,
which apply the `limits` to every way of joining. The ways are `ssh` and `web`.
If the class has a roster, its `register` saves what each student does.
"""
