"""Runs pygc's conformance cases on the Python that runs this file.

It is plain enough for Python 2.7, MicroPython and Skulpt, so its types are comments. Between steps
it allocates no container, since that would show in the collector's counts.
"""
