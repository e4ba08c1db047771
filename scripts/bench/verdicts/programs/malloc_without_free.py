# truth: leak
# finding: ^outside
"""A C library's scratch buffer is allocated for each call and never freed."""

import ctypes

from _pace import ticks

libc = ctypes.CDLL(None)
libc.malloc.restype = ctypes.c_void_p
libc.malloc.argtypes = [ctypes.c_size_t]


def compress(size: int) -> None:
    ctypes.memset(libc.malloc(size), 1, size)


for tick in ticks():
    compress(50_000)
