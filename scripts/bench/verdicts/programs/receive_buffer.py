# truth: leak
# finding: ^held .*received
"""A protocol advances an offset into its bytearray, and never drops what it has read."""

from _pace import ticks


class Protocol:
    def __init__(self) -> None:
        self.received = bytearray()
        self.offset = 0

    def feed(self, data: bytes) -> bytes:
        self.received += data
        message = bytes(self.received[self.offset:])
        self.offset = len(self.received)
        return message


connection = Protocol()
for tick in ticks():
    connection.feed(b"frame" * 2000)
