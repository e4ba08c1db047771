# truth: healthy
# modules: pandas
"""A table of quotes grows by concat, and is cut back to its tail whenever it gets long."""

import importlib

from _pace import ticks

pandas = importlib.import_module("pandas")
quotes = pandas.DataFrame({"bid": [0.0], "ask": [0.0]})

for tick in ticks():
    if tick % 10 == 0:
        fresh = pandas.DataFrame({"bid": tick / 3, "ask": tick / 2}, index=range(30_000))
        quotes = pandas.concat([quotes, fresh], ignore_index=True)
        if len(quotes) > 700_000:
            quotes = quotes.tail(100_000).copy()
