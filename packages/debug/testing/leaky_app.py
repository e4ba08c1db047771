"""A program with a cache that only grows, and a cycle that it drops. Tests snapshot it."""

import gc
import sys
from typing import Any, Dict, List

gc.disable()
CACHE: Dict[str, Any] = {}


def trap(*_: Any) -> Any:
    """Fails the test, since the dumper must call nothing that the application defines."""
    print("TRAP")
    sys.exit(3)


class Guarded(type):
    __getattr__ = __hash__ = __repr__ = trap


class Booby(metaclass=Guarded):
    __repr__ = __str__ = __sizeof__ = __getattr__ = __eq__ = __len__ = trap
    __class__ = __dict__ = secret = property(trap)  # type: ignore


class Session:
    def __init__(self) -> None:
        self.history = [bytearray(1000)]
        self.password = "hunter2" * 2


class Parent:
    def __init__(self) -> None:
        self.children = [Child(self), Child(self)]


class Child:
    def __init__(self, parent: Parent) -> None:
        self.parent = parent


class Pool:
    __slots__ = ("idle",)

    def __init__(self) -> None:
        self.idle: List[Any] = [Connection(), Booby()]


class Connection:
    pass


class Server:
    def __init__(self) -> None:
        self.pool = Pool()


class Draft:
    pass


def handle(key: str) -> None:
    CACHE[key] = Session()
    Parent()


def main(requests: int, helper_folder: str = "", out: str = "") -> None:
    for i in range(requests):
        handle("k" if i == 0 else f"user-{i}-" + "x" * 100)
    if out:
        sys.path.append(helper_folder)
        draft = Draft()  # noqa: F841
        __import__("pygc_dump").dump(out)
        print("collected", gc.collect())
        del draft
        print("drafts left", sum(type(each) is Draft for each in gc.get_objects()))


SERVER = Server()
main(int(sys.argv[1]), *sys.argv[2:])
