# truth: leak
# finding: ^held .*generations
"""Every 3 seconds a reload builds a routing table and keeps the old one. Between, all is flat."""

from __future__ import annotations

from _pace import ticks


class Router:
    def __init__(self) -> None:
        self.generations: list[dict[str, str]] = []

    def reload(self) -> None:
        self.generations.append({f"/shop/{item}": f"backend-{item % 9}" for item in range(5000)})

    def route(self, path: str) -> str:
        return self.generations[-1][path]


router = Router()
for tick in ticks():
    if tick % 150 == 0:
        router.reload()
    router.route(f"/shop/{tick}")
