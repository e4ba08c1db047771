"""Runs pygc's conformance cases on the Python that runs this file.

The code must run on Python 2.7, MicroPython and Skulpt, so its type hints are comments. It must not
allocate a container between the steps of a scenario, because that would change gc.get_count().
"""
