# The first Python code that `attach` runs in the program. The main thread runs it in a fresh
# namespace, perhaps long after `attach` has given up and removed the exchange folder.
#
# The text has to fit in the unused end of a page of code, so attaching/scripts.ts drops comment
# lines and shortens the indentation. Explain in comment lines, since a docstring would stay.
# Import only modules that every interpreter has loaded, so that sys.modules does not change.

import _thread
import posix
import sys

# The path of every file in the exchange folder starts with this. attaching/scripts.ts supplies it.
prefix: bytes = globals()["prefix"]

# If the exchange folder has been removed, stat raises, and the caller ignores the error.
posix.stat(prefix + b"py")


# Opens a file in the exchange folder. Anyone can reuse the name of a removed folder, so the file
# must be a regular file with mode 0600 and one link, owned by the program's user. O_NONBLOCK keeps
# a FIFO from blocking the open.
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


# A new thread does the work, because on the main thread `load` would swallow exceptions from the
# program's signal handlers. gevent's start_new_thread only makes a greenlet, so we ask gevent for
# the original. No statement may follow the call, since the thread clears this namespace.
if "gevent.monkey" in sys.modules:
    sys.modules["gevent.monkey"].get_original("_thread", "start_new_thread")(load, ())
else:
    _thread.start_new_thread(load, ())
