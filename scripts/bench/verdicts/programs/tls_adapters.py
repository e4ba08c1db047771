# truth: leak
# finding: ^(outside|held) .*adapters
# modules: ssl
"""A session mounts an adapter for each new URL, and each adapter has an SSL context."""

from __future__ import annotations

import ssl

from _pace import ticks


class Session:
    def __init__(self) -> None:
        self.adapters: dict[str, ssl.SSLContext] = {}

    def prepare(self, prefix: str) -> None:
        if prefix not in self.adapters:
            self.adapters[prefix] = ssl.create_default_context()


session = Session()
for tick in ticks():
    session.prepare(f"/exports/{tick // 50}")
