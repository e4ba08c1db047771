# truth: leak
# finding: ^held .*RENDERED
"""A page cache whose key includes a timestamp, so that no entry is ever used again."""

from __future__ import annotations

import time

from _pace import ticks

RENDERED: dict[tuple[str, float], str] = {}


def render(path: str) -> str:
    key = (path, time.monotonic())
    if key not in RENDERED:
        RENDERED[key] = f"<h1>{path}</h1>" + "<p>text</p>" * 400
    return RENDERED[key]


for tick in ticks():
    render(f"/articles/{tick % 20}")
