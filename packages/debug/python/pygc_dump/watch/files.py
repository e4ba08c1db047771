# Plain system calls, since a program's tests may have replaced open(), and gevent parts of os.

from __future__ import annotations

from ..forking import posix

PRIVATE = 0o600


def append(path: str, text: str = "") -> None:
    """No file stays open, which a program that closes or counts its files would notice."""
    file = posix.open(path, posix.O_WRONLY | posix.O_CREAT | posix.O_APPEND, PRIVATE)
    try:
        posix.write(file, text.encode())
    finally:
        posix.close(file)


def set_mark(path: str, is_set: bool) -> None:
    try:
        append(path) if is_set else posix.unlink(path)
    except OSError:
        pass


def has_mark(path: str) -> bool:
    return bool(posix.access(path, posix.F_OK))
