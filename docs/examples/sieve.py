"""SIEVE, as built in docs/writing-a-policy.md."""

import wstui


class Sieve(wstui.Policy):
    """Replaces the first page from the hand that has not been used again."""

    title = "SIEVE"
    shows_use_bits = True
    shows_hand = True

    def __init__(self):
        self.queue = []  # the frames, from the oldest page to the newest
        self.place = 0  # where in the queue the hand is

    def on_load(self, frame):
        frame.referenced = False
        self.queue.append(frame)

    def victim(self, frames):
        while self.queue[self.place].referenced:
            self.queue[self.place].referenced = False
            self.place = (self.place + 1) % len(self.queue)
        victim = self.queue.pop(self.place)
        if self.place == len(self.queue):
            self.place = 0
        return victim

    @property
    def hand(self):
        return self.queue[self.place]

    def explain(self, victim):
        return "the first from the hand whose use bit was clear"
