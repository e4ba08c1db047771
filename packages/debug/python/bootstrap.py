# The first Python that `attach` has the program run. The main thread runs it, perhaps long after
# `attach` has given up and removed its folder, in a namespace that is made for it.
#
# The text has to fit in the unused end of a page of code, so attaching/scripts.ts drops comment
# lines and shortens the indentation. Explain in comment lines, since a docstring would stay.
# Import only modules that every interpreter has loaded, so that sys.modules does not change.

import _thread
import posix
import sys

# The path of each file of the exchange begins with this. attaching/scripts.ts supplies it.
prefix: bytes = globals()["prefix"]

# Once the folder has gone this raises, and the caller ignores the error.
posix.stat(prefix + b"py")


# Opens a file of the exchange. Anyone may reuse the name of a folder that has gone, so the file
# must be a regular one with mode 0600 that belongs to the program's user and is no link.
# O_NONBLOCK keeps a FIFO from blocking the open.
def own(name: bytes, flags: int) -> int:
    fd = posix.open(prefix + name, flags | posix.O_NOFOLLOW | posix.O_NONBLOCK)
    stat = posix.fstat(fd)
    if stat.st_uid == posix.geteuid() and stat.st_mode == 0o100600 and stat.st_nlink == 1:
        return fd
    posix.close(fd)
    raise OSError("not a private file")


# This avoids open(), which the program may have replaced.
def read(name: bytes) -> bytes:
    with sys.modules["_io"].FileIO(own(name, posix.O_RDONLY)) as file:
        return bytes(file.read())


# Runs attached.py in this namespace, where it finds `own` and `read`. No error may reach the
# program's stderr. Clearing the namespace frees its functions without waiting for a collection.
def load() -> None:
    try:
        exec(read(b"py"), globals())
    except BaseException:
        pass
    globals().clear()


# A thread does the work, since on the main thread we would catch what the program's signal
# handlers raise. gevent's start_new_thread makes a greenlet of the main thread, so we ask gevent
# for the real one. Nothing may follow the call, since the thread clears this namespace.
if "gevent.monkey" in sys.modules:
    sys.modules["gevent.monkey"].get_original("_thread", "start_new_thread")(load, ())
else:
    _thread.start_new_thread(load, ())
