# truth: healthy
"""A crawler's tasks pile up for 3 seconds, until a semaphore holds them at 150."""

from __future__ import annotations

import asyncio
import time

running: set[asyncio.Task[int]] = set()


async def fetch(number: int, slots: asyncio.Semaphore) -> int:
    page = f"{number:08}" * 2000
    await asyncio.sleep(3 + number % 3)
    slots.release()
    return len(page)


async def main() -> None:
    slots = asyncio.Semaphore(150)
    end = time.monotonic() + 20
    number = 0
    while time.monotonic() < end:
        await slots.acquire()
        number += 1
        task = asyncio.create_task(fetch(number, slots))
        running.add(task)
        task.add_done_callback(running.discard)
        await asyncio.sleep(0.02)


asyncio.run(main())
