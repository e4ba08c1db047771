"""The twin of workloads.ts. Takes SIZE ROUNDS NAME, and prints the seconds of each round."""

import gc
import json
import sys
import time
import weakref
from typing import Any, Callable, Dict, List, Tuple

RING = 21
# Rounds go on for at least this many seconds.
PATIENCE = 0.4


class Node:
    __slots__ = ("next", "prev")
    next: Any
    prev: Any


class Finalized(Node):
    __slots__ = ()

    def __del__(self) -> None:
        pass


class Watched(Node):
    __slots__ = ("__weakref__",)


class Link:
    __slots__ = ("next",)
    next: Any


class Free:
    next: Any
    prev: Any


def ring(kind: Callable[[], Node]) -> Node:
    first = last = kind()
    for _ in range(RING - 1):
        node = kind()
        last.next = node
        node.prev = last
        last = node
    last.next = first
    first.prev = last
    return first


def dict_ring() -> Dict[str, Any]:
    first: Dict[str, Any] = {}
    last = first
    for _ in range(RING - 1):
        node = {"prev": last}
        last["next"] = node
        last = node
    last["next"] = first
    first["prev"] = last
    return first


def mixed_ring() -> Node:
    first = last = Node()
    for _ in range(RING // 3 - 1):
        node = Node()
        last.next = [(node,)]
        last = node
    last.next = [(first,)]
    return first


def random_graph(size: int) -> List[Node]:
    nodes = [Node() for _ in range(size)]
    seed = 1
    for node in nodes:
        seed = seed * 48271 % 2147483647
        node.next = nodes[seed % size]
        seed = seed * 48271 % 2147483647
        node.prev = nodes[seed % size]
    return nodes


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def dead(make: Callable[[], object], size: int) -> float:
    for _ in range(size // RING):
        make()
    return timed(gc.collect)


def live(kept: object) -> float:
    gc.collect()
    return timed(gc.collect)


def nested_lists(size: int) -> float:
    last: List[Any] = []
    for n in range(round(size**0.5 * 0.976)):
        last = [last] * n
    return live(last)


def churn(size: int) -> float:
    def make_and_drop() -> None:
        for _ in range(size // RING):
            ring(Node)

    gc.enable()
    return timed(make_and_drop)


def weakrefs(size: int) -> float:
    refs: List[object] = []
    return dead(lambda: refs.append(weakref.ref(ring(Watched), lambda _: None)), size)


def random_dead(size: int) -> float:
    random_graph(size)
    return timed(gc.collect)


def dead_pairs(size: int) -> float:
    for _ in range(size * 5 // RING):
        a, b = Link(), Link()
        a.next = b
        b.next = a
    return timed(gc.collect)


def set_attribute(target: Any, size: int) -> float:
    a, b = [0], [1]
    target.next = None
    start = time.perf_counter()
    for _ in range(size // 2):
        target.prev = a
        target.prev = b
    return time.perf_counter() - start


def set_key(size: int) -> float:
    a, b = [0], [1]
    target: Dict[str, object] = {"next": None}
    start = time.perf_counter()
    for _ in range(size // 2):
        target["prev"] = a
        target["prev"] = b
    return time.perf_counter() - start


def append(size: int) -> float:
    a, b = [0], [1]
    target: List[object] = []
    start = time.perf_counter()
    for _ in range(size // 2):
        target.append(a)
        target.append(b)
    return time.perf_counter() - start


WORKLOADS: Dict[str, Callable[[int], float]] = {
    "dead-rings": lambda size: dead(lambda: ring(Node), size),
    "live-rings": lambda size: live([ring(Node) for _ in range(size // RING)]),
    "nested-lists": nested_lists,
    "churn": churn,
    "small": lambda _: sum(dead(lambda: ring(Node), 100 * RING) for _ in range(100)),
    "finalizers": lambda size: dead(lambda: ring(Finalized), size),
    "weakrefs": weakrefs,
    "dicts": lambda size: dead(dict_ring, size),
    "hosts": lambda size: dead(mixed_ring, size),
    "host-pairs": dead_pairs,
    "owner-pairs": dead_pairs,
    "random-live": lambda size: live(random_graph(size)),
    "random-dead": random_dead,
    "set-slot": lambda size: set_attribute(Node(), size),
    "set-attribute": lambda size: set_attribute(Free(), size),
    "set-key": set_key,
    "append": append,
}


def measure(name: str, size: int) -> float:
    gc.disable()
    gc.collect()
    return WORKLOADS[name](size)


def main(arguments: Tuple[str, ...]) -> None:
    size, rounds, name = int(arguments[0]), int(arguments[1]), arguments[2]
    # The interpreter's own objects are not part of the workload.
    gc.collect()
    gc.freeze()
    deadline = time.perf_counter() + PATIENCE
    times = [measure(name, size)]
    while len(times) < rounds or time.perf_counter() < deadline:
        times.append(measure(name, size))
    print(json.dumps(times))


main(tuple(sys.argv[1:]))
