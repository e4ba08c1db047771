"""Writes a snapshot of this CPython's heap, for pygc-debug. It needs CPython 3.8 or later.

    import pygc_dump
    pygc_dump.dump("heap.pygc")
    pygc_dump.dump("heap.pygc.gz", fork=True)  # returns at once; a child writes the file

It runs none of the application's code and does not collect. The only strings that it stores are
names, and the first 40 characters of dict keys. MIT licence.
"""
