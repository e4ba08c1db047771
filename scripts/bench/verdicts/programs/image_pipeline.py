# truth: healthy
# modules: PIL.Image
"""A pipeline keeps its last 40 images, whose sizes vary and whose pixels are native memory."""

from __future__ import annotations

import importlib
import random
from collections import deque

from _pace import ticks

image = importlib.import_module("PIL.Image")
recent: deque[object] = deque(maxlen=40)

random.seed(5)
for tick in ticks():
    if tick % 4 == 0:
        recent.append(image.new("RGB", (random.randrange(200, 900), 400), "teal"))
