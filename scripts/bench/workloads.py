"""The twins of workloads.ts, mutations.ts and everyday.ts.

Takes SIZE ROUNDS NAME..., and prints for each name the seconds of each round.
"""

import gc
import json
import sys
import time
import weakref
from functools import lru_cache, partial
from typing import Any, Callable, Dict, List, Tuple

RING = 21
# Rounds go on for at least this many seconds.
PATIENCE = 0.25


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


def set_attribute(kind: Callable[[], Any], a: object, b: object, size: int) -> float:
    target = kind()
    target.next = None
    start = time.perf_counter()
    for _ in range(size // 2):
        target.prev = a
        target.prev = b
    return time.perf_counter() - start


def set_key(a: object, b: object, size: int) -> float:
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


@lru_cache(maxsize=None)
def text(size: int) -> List[str]:
    vocabulary = ["word%d" % i for i in range(size // 6 + 1)]
    return [vocabulary[i * 48271 % len(vocabulary)] for i in range(size // 3 + 3)]


def tree(height: int) -> Node:
    node = Node()
    if height > 1:
        node.prev = tree(height - 1)
        node.next = tree(height - 1)
    return node


def trees(size: int, words: List[str]) -> None:
    for _ in range(size // 2**15 + 1):
        tree(14)


def records(size: int, words: List[str]) -> None:
    table = []
    for i in range(size // 8):
        labels = [words[i + 1], words[i + 2]]
        table.append({"number": i, "title": words[i], "price": i + 0.75, "labels": labels})


def word_counts(size: int, words: List[str]) -> None:
    counts: Dict[str, int] = {}
    for word in words:
        counts[word] = counts.get(word, 0) + 1


def tuples(size: int, words: List[str]) -> None:
    known = min(len(words), 1000)
    for i in range(size):
        _ = (words[i % known], i)


def floats(size: int, words: List[str]) -> None:
    levels = [0.5] * 500
    for _ in range(size // 500):
        for i in range(500):
            levels[i] = levels[i] + 0.125


def link_first(root: List[Any], entry: List[Any]) -> None:
    first = root[1]
    entry[0] = root
    entry[1] = first
    first[0] = entry
    root[1] = entry


def lru(size: int, words: List[str]) -> None:
    root: List[Any] = [None, None]
    root[0] = root[1] = root
    entries: List[List[Any]] = [[None, None] for _ in range(1024)]
    for entry in entries:
        link_first(root, entry)
    for i in range(size // 2):
        entry = entries[i * 389 % 1024]
        before, after = entry
        before[1] = after
        after[0] = before
        entry[0] = entry[1] = None
        link_first(root, entry)


def sets(size: int, words: List[str]) -> None:
    distinct = size // 10 + 1
    for _ in range(4):
        members = set()
        for i in range(2 * distinct):
            members.add(i * 4099 % distinct)


def everyday(program: Callable[[int, List[str]], None], size: int) -> float:
    words = text(size)
    gc.enable()
    return timed(lambda: program(size, words))


STORED: Dict[str, Tuple[object, object]] = {
    "object": ([0], [1]),
    "string": ("left", "right"),
    "float": (0.5, 1.5),
    "null": (None, [1]),
}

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
    "append": append,
}
for stored, pair in STORED.items():
    WORKLOADS["slot-" + stored] = partial(set_attribute, Node, *pair)
    WORKLOADS["attribute-" + stored] = partial(set_attribute, Free, *pair)
    WORKLOADS["key-" + stored] = partial(set_key, *pair)
for each in (trees, records, word_counts, tuples, floats, lru, sets):
    WORKLOADS[each.__name__.replace("_", "-")] = partial(everyday, each)


def measure(name: str, size: int) -> float:
    gc.disable()
    gc.collect()
    return WORKLOADS[name](size)


def timings(name: str, size: int, rounds: int) -> List[float]:
    deadline = time.perf_counter() + PATIENCE
    times: List[float] = []
    while len(times) < rounds or time.perf_counter() < deadline:
        times.append(measure(name, size))
    return times


def main(size: str, rounds: str, *names: str) -> None:
    # The interpreter's own objects are not part of the workload.
    gc.collect()
    gc.freeze()
    print(json.dumps([timings(name, int(size), int(rounds)) for name in names]))


main(*sys.argv[1:])
