# truth: leak
# finding: ^held .*tickets
"""A sweep every 3 seconds drops the closed tickets, but three in ten are never closed."""

from __future__ import annotations

import random

from _pace import ticks


class Ticket:
    def __init__(self, closed: bool) -> None:
        self.closed = closed
        self.transcript = b"t" * random.randrange(8000, 16000)


random.seed(1)
tickets: list[Ticket] = []
for tick in ticks():
    tickets.extend(Ticket(random.random() < 0.7) for _ in range(2))
    if tick % 150 == 149:
        tickets[:] = [ticket for ticket in tickets if not ticket.closed]
