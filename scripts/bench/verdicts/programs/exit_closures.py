# truth: leak
# finding: ^held .*(atexit|clean_up)
"""Each upload registers a closure with atexit, and the closure keeps the upload's body."""

import atexit

from _pace import ticks


def upload(size: int) -> None:
    body = bytearray(b"u" * size)

    def clean_up() -> None:
        body.clear()

    atexit.register(clean_up)


for tick in ticks():
    upload(6000 + tick % 100)
