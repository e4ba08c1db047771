# truth: leak
# finding: ^held .*queries
"""The threads of a fixed pool log each query in a threading.local that nothing resets."""

import threading
from concurrent.futures import ThreadPoolExecutor

from _pace import ticks

state = threading.local()


def connect() -> None:
    state.queries = []


def execute(number: int) -> None:
    keys = ", ".join(str(number + key) for key in range(300))
    state.queries.append({"sql": f"SELECT * FROM orders WHERE id IN ({keys})", "rows": 300})


with ThreadPoolExecutor(3, initializer=connect) as pool:
    for tick in ticks():
        pool.submit(execute, tick).result()
