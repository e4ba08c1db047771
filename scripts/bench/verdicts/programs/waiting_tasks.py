# truth: leak
# finding: ^tasks .*(await_reply|waiting_tasks)
"""One request in three gets no reply, and the task that waits for it has no timeout."""

from __future__ import annotations

import asyncio
import time

pending: dict[int, asyncio.Future[str]] = {}


async def await_reply(number: int, request: bytes) -> int:
    reply = await pending[number]
    del pending[number]
    return len(request) + len(reply)


async def main() -> None:
    start = time.monotonic()
    for number in range(1000):
        pending[number] = asyncio.get_running_loop().create_future()
        asyncio.create_task(await_reply(number, b"r" * (2000 + number % 9)))
        await asyncio.sleep(start + number / 50 - time.monotonic())
        if number % 3:
            pending[number].set_result("done")


asyncio.run(main())
