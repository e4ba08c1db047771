# truth: leak
# finding: ^held .*dead_letters
"""Brief outages at uneven times send messages to a queue that nothing reads."""

from __future__ import annotations

import queue

from _pace import ticks

OUTAGES = (40, 170, 230, 420, 510, 690, 760, 930)
dead_letters: queue.Queue[object] = queue.Queue()

for tick in ticks():
    messages = [{"id": (tick, part), "body": f"{tick}-{part} " * 200} for part in range(20)]
    if any(start <= tick < start + 5 + start % 17 for start in OUTAGES):
        for message in messages:
            dead_letters.put(message)
