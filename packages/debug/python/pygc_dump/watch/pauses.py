# Times every collection. The callback runs in the program's time, so it only reads the clock.

from __future__ import annotations

from time import perf_counter, time

from ..basics import TYPE_CHECKING
from ..walk import GENERATIONS

if TYPE_CHECKING:
    from typing import Callable

# Of the collections between two lines of the timeline, the longest are listed. All are counted.
MAX_LISTED = 30


class Pauses:
    def __init__(self) -> None:
        # For each generation, the starts and ends of its collections in turn.
        self.moments: list[list[float]] = [[] for _ in range(GENERATIONS)]
        self.forget()

    def callback(self) -> Callable[[str, dict[str, int]], None]:
        add = [moments.append for moments in self.moments]

        def time_collection(phase: str, info: dict[str, int]) -> None:
            add[info["generation"]](perf_counter())

        return time_collection

    def forget(self) -> None:
        self.totals: list[list[float]] = [[0, 0] for _ in range(GENERATIONS)]
        self.longest: list[tuple[float, float, int]] = []

    def add_up(self) -> None:
        for age, moments in enumerate(self.moments):
            end = len(moments) // 2 * 2
            starts = moments[0:end:2]
            lengths = list(map(float.__sub__, moments[1:end:2], starts))
            del moments[:end]
            self.totals[age][0] += len(lengths)
            self.totals[age][1] += sum(lengths)
            for i in sorted(range(len(lengths)), key=lengths.__getitem__)[-MAX_LISTED:]:
                self.longest.append((lengths[i], starts[i], age))
        self.longest = sorted(self.longest)[-MAX_LISTED:]

    def take(self) -> str:
        """Two fields of a line of the timeline."""
        self.add_up()
        epoch = time() - perf_counter()
        totals = ",".join(f"[{count},{seconds:.6f}]" for count, seconds in self.totals)
        pauses = ",".join(
            f"[{epoch + start:.6f},{seconds:.6f},{age}]" for seconds, start, age in self.longest
        )
        self.forget()
        return f'"collections":[{totals}],"pauses":[{pauses}]'
