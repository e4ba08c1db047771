# truth: leak
# finding: ^held .*handlers
"""Each job adds a handler to a shared logger, and never removes it."""

import io
import logging

from _pace import ticks


def run_job(number: int) -> None:
    logger = logging.getLogger("jobs")
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(logging.Formatter(f"job {number}: %(message)s"))
    logger.addHandler(handler)
    logger.debug("started")


for tick in ticks():
    for job in range(3):
        run_job(3 * tick + job)
