# Times every collection. The gc callback delays the program, so it only reads the clock.

from __future__ import annotations

from time import perf_counter, time

from ..basics import TYPE_CHECKING
from ..walk import GENERATIONS

if TYPE_CHECKING:
    from typing import Callable

# A sample lists this many of the longest collections since the last sample, and counts them all.
MAX_LISTED = 30


class Pauses:
    def __init__(self) -> None:
        # For each generation, the start and stop times of its collections, alternating.
        self.timestamps: list[list[float]] = [[] for _ in range(GENERATIONS)]
        self.reset()

    def callback(self) -> Callable[[str, dict[str, int]], None]:
        add = [timestamps.append for timestamps in self.timestamps]

        def time_collection(phase: str, info: dict[str, int]) -> None:
            add[info["generation"]](perf_counter())

        return time_collection

    def reset(self) -> None:
        self.totals: list[list[float]] = [[0, 0] for _ in range(GENERATIONS)]
        self.longest: list[tuple[float, float, int]] = []

    def aggregate(self) -> None:
        for generation, timestamps in enumerate(self.timestamps):
            end = len(timestamps) // 2 * 2
            starts = timestamps[0:end:2]
            lengths = list(map(float.__sub__, timestamps[1:end:2], starts))
            del timestamps[:end]
            self.totals[generation][0] += len(lengths)
            self.totals[generation][1] += sum(lengths)
            for i in sorted(range(len(lengths)), key=lengths.__getitem__)[-MAX_LISTED:]:
                self.longest.append((lengths[i], starts[i], generation))
        self.longest = sorted(self.longest)[-MAX_LISTED:]

    def take(self) -> str:
        """Returns a sample's `collections` and `pauses` fields as JSON, and resets the totals."""
        self.aggregate()
        epoch = time() - perf_counter()
        totals = ",".join(f"[{count},{seconds:.6f}]" for count, seconds in self.totals)
        pauses = ",".join(
            f"[{epoch + start:.6f},{seconds:.6f},{generation}]"
            for seconds, start, generation in self.longest
        )
        self.reset()
        return f'"collections":[{totals}],"pauses":[{pauses}]'
