# Starts recording or dumping in this process, according to the settings in the control folder.

from __future__ import annotations

from ..allocations import tracemalloc
from ..basics import posix, require_cpython, sleep
from ..control import Control
from .at_end import dump_at_end
from .hooks import Hooks
from .uwsgi import in_each_uwsgi_worker, is_uwsgi


def watch(folder: str) -> None:
    require_cpython()
    control = Control(folder)
    settings = control.settings()
    if "dump" in settings:
        return dump_at_end(settings["dump"], control)
    wait_for_socket(folder)
    if settings["trace-allocations"] == "1" and tracemalloc is None:
        raise RuntimeError("it has no tracemalloc, which --trace-allocations needs")
    if is_uwsgi():
        in_each_uwsgi_worker(control, lambda: Hooks(control, settings, in_uwsgi=True))
    else:
        Hooks(control, settings)


def wait_for_socket(folder: str) -> None:
    """`run` opens the socket just after it starts the command, so this seldom has to wait."""
    for _ in range(200):
        if posix.access(f"{folder}/socket", posix.W_OK):
            return
        sleep(0.01)
    raise OSError("it cannot reach the socket of pygc-debug")
