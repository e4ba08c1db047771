"""Runs a script on a stand-in for a free-threaded CPython.

    python free_threaded.py FACTOR SCRIPT

Such a build may put off a collection until 40 times threshold 0, if memory has not grown. This one
always waits for FACTOR times.
"""
import gc
import runpy
import sys

factor = int(sys.argv[1])
asked = list(gc.get_threshold())
real_set_threshold = gc.set_threshold


def set_threshold(first: int, *rest: int) -> None:
    real_set_threshold(first * factor, *rest)
    asked[:len(rest) + 1] = first, *rest


set_threshold(*asked)
vars(gc).update(set_threshold=set_threshold, get_threshold=lambda: tuple(asked))
vars(sys).update(abiflags="t")
del sys.argv[:2]
runpy.run_path(sys.argv[0], run_name="__main__")
