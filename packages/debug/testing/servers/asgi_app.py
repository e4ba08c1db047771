"""An ASGI application for uvicorn, which answers with the worker's pid."""

import time
from typing import Any, Awaitable, Callable, Dict

import worker

Message = Dict[str, Any]


async def app(scope: Message, receive: object, send: Callable[[Message], Awaitable[None]]) -> None:
    # This blocks the event loop, so that another worker gets the next request.
    time.sleep(0.002)
    body = worker.serve(int(scope["path"][1:])).encode()
    headers = [(b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": 200, "headers": headers})
    await send({"type": "http.response.body", "body": body})
