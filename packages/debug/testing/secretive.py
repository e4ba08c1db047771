"""Leaks under every kind of key and name that data can give, until it has been snapshotted enough.

Its secrets are made from its second argument, so that none is a name in its source.
"""

from __future__ import annotations

import asyncio
import collections
import contextvars
import gc
import glob
import sys
import threading
import time
import types

SNAPSHOTS = 5
DEADLINE = time.monotonic() + 60
FOLDER, PREFIX = sys.argv[1], sys.argv[2]


class Item:
    def __init__(self) -> None:
        self.payload = [bytearray(20_000)]


class Headers:
    pass


async def hold(item: Item) -> None:
    await asyncio.sleep(3600)


LEAK: dict[str, list[bytearray]] = {PREFIX + "leak": []}
BY_STRING = {PREFIX + "string": Item()}
BY_NUMBER = {4111222233334444: Item()}
BY_TUPLE = {(PREFIX + "tuple", 1): Item()}
BY_BYTES = {(PREFIX + "bytes").encode(): Item()}
ORDERED = collections.OrderedDict({PREFIX + "ordered": Item()})
BAG = types.SimpleNamespace(**{PREFIX + "bag": Item()})
HEADERS = Headers()
vars(HEADERS).update({PREFIX + "-header": Item(), PREFIX + "beside": Item()})
globals()[PREFIX + " global"] = Item()
CURRENT: contextvars.ContextVar[Item] = contextvars.ContextVar(PREFIX + "context")
CURRENT.set(Item())
RULE = eval(compile("lambda item=Item(): item", f"<{PREFIX}file>", "eval"))
LOOP = asyncio.new_event_loop()
TASK = LOOP.create_task(hold(Item()), name=PREFIX + "task")
setattr(TASK, "item", Item())
LOOP.run_until_complete(asyncio.sleep(0))
threading.current_thread().name = PREFIX + "thread"
DEAD: dict[str, object] = {}
DEAD[PREFIX + "cycle"] = DEAD
gc.disable()
del DEAD

while len(glob.glob(f"{FOLDER}/*/*.pygc.gz")) < SNAPSHOTS:
    assert time.monotonic() < DEADLINE, "too few snapshots were taken"
    LEAK[PREFIX + "leak"].append(bytearray(20_000))
    time.sleep(0.02)
