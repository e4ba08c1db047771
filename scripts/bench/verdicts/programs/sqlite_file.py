# truth: healthy
# modules: sqlite3
"""Events go to an SQLite file, which grows while its page cache stays bounded."""

import sqlite3
import tempfile
from contextlib import closing

from _pace import ticks

with tempfile.TemporaryDirectory() as folder, closing(sqlite3.connect(f"{folder}/db")) as database:
    database.execute("PRAGMA synchronous = OFF")
    database.execute("CREATE TABLE events (tick INTEGER, body TEXT)")
    for tick in ticks():
        database.executemany("INSERT INTO events VALUES (?, ?)", [(tick, "e" * 2000)] * 10)
        if tick % 25 == 0:
            database.commit()
