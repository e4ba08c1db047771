# Chooses what to do in this process, from what pygc-debug has put in the control folder.

from __future__ import annotations

import sys

from ..basics import require_cpython
from ..control import Control
from .at_end import dump_at_end
from .hooks import Hooks
from .uwsgi import in_each_uwsgi_worker


def watch(folder: str) -> None:
    require_cpython()
    control = Control(folder)
    settings = control.settings()
    if "dump" in settings:
        dump_at_end(settings["dump"], control)
    elif "uwsgi" in sys.builtin_module_names:
        in_each_uwsgi_worker(control, lambda: Hooks(control, settings, is_uwsgi=True))
    else:
        Hooks(control, settings)
