"""Stays inside threaded matrix products, during which OpenBLAS's fork handler would deadlock."""

import ctypes
import importlib
import os
import zlib

import rounds


class Session:
    pass


CACHE = {"k": Session()}
# Writers run at low priority, so beside busier threads a hundred snapshots would take minutes. On
# Linux, nice applies to this thread and to the threads that OpenBLAS starts when it is loaded.
os.nice(19)
numpy = importlib.import_module("numpy")
openblas = ctypes.CDLL("libopenblas.so.0")
openblas.openblas_set_num_threads(2)
print("threads:", openblas.openblas_get_num_threads(), "kind:", openblas.openblas_get_parallel())
with open("/proc/self/maps") as maps:
    print("numpy uses it:", "openblas-pthread/libblas.so" in maps.read())

# Sums of small integers are exact in any order.
MATRIX = (numpy.arange(600 * 600) % 13).reshape(600, 600).astype(float)
rounds.repeat(lambda: zlib.crc32(MATRIX @ MATRIX @ MATRIX))
