# truth: leak
# finding: ^held .*failures
"""A client keeps each exception, whose traceback keeps the frame that holds the response."""

from __future__ import annotations

from _pace import ticks


class Client:
    def __init__(self) -> None:
        self.failures: list[Exception] = []

    def fetch(self, number: int) -> int:
        response = f"{number:08}" * 5000
        if number % 7 == 0:
            raise ValueError("bad checksum")
        return len(response)

    def try_fetch(self, number: int) -> None:
        try:
            self.fetch(number)
        except ValueError as error:
            self.failures.append(error)


client = Client()
for tick in ticks():
    client.try_fetch(tick)
