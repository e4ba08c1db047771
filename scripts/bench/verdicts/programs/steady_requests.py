# truth: healthy
"""A handler parses, answers and counts each request, and keeps nothing else."""

from __future__ import annotations

import json
from collections import Counter

from _pace import ticks

hits: Counter[str] = Counter()

for tick in ticks():
    request = json.dumps({"path": f"/item/{tick % 30}", "fields": list(range(300))})
    hits[json.loads(request)["path"]] += 1
