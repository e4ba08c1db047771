"""An aiohttp server that leaks in a task's local variable, which is gone after shutdown."""

import asyncio
import socket
import sys
from typing import AsyncIterator, List

from aiohttp import web

import work


async def read_events(queue: "asyncio.Queue[int]") -> None:
    history: List[bytearray] = []
    while True:
        history.append(bytearray(5_000 + await queue.get() % 2))
        if not work.LEAKS:
            del history[:-10]


async def reader(app: web.Application) -> AsyncIterator[None]:
    app["events"] = asyncio.Queue()
    task = asyncio.create_task(read_events(app["events"]))
    yield
    task.cancel()


async def page(request: web.Request) -> web.Response:
    number = int(request.match_info["number"])
    request.app["events"].put_nowait(number)
    return web.Response(text=str(len(work.template(number % 97))))


app = web.Application()
app.cleanup_ctx.append(reader)
app.router.add_get("/{number}", page)
listener = socket.create_server(("127.0.0.1", 0))
print(f"Listening at: http://127.0.0.1:{listener.getsockname()[1]} ", file=sys.stderr, flush=True)
web.run_app(app, sock=listener, print=lambda text: None)
