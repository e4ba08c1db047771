# truth: healthy
"""Each request leaves a cycle with a large body, which the automatic collections take."""

from __future__ import annotations

from _pace import ticks


class Request:
    def __init__(self, number: int) -> None:
        self.body = f"{number:08}" * 500
        self.response = Response(self)


class Response:
    def __init__(self, request: Request) -> None:
        self.request = request


for tick in ticks():
    for part in range(10):
        Request(10 * tick + part)
