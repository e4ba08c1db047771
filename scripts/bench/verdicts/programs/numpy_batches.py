# truth: healthy
# modules: numpy
"""Frames are gathered for 3.4 seconds, averaged and dropped."""

import importlib

from _pace import ticks

numpy = importlib.import_module("numpy")
frames = []

for tick in ticks():
    frames.append(numpy.full((200, 200), float(tick)))
    if len(frames) == 170:
        average = sum(frames) / len(frames)
        frames.clear()
