# truth: healthy
"""A report is built in 6 seconds, and the process then holds it and waits."""

import time

from _pace import ticks

report = [[f"cell {tick}/{column}" * 10 for column in range(150)] for tick in ticks(6)]
time.sleep(14)
