# Runs a program and dumps it, for an interpreter that loads no sitecustomize from PYTHONPATH.

from __future__ import annotations

import gc
import os
import sys

from .as_main import run_as_main
from .basics import require_cpython
from .control import Control
from .final_snapshot import FinalSnapshot
from .walk import SCRIPTS


def keep_frames(error: BaseException) -> None:
    """As the interpreter does after an error, which keeps their variables in the snapshot."""
    traceback = error.__traceback__
    while traceback and traceback.tb_frame.f_globals is globals():
        traceback = traceback.tb_next
    sys.last_value = error.with_traceback(traceback)


def drop_our_syntax_tree() -> None:
    """While a script runs, the interpreter keeps a list of all that its parser made."""
    for holder in gc.get_referrers("a constant that only this script has"):
        if type(holder) is list:
            holder.clear()


def main() -> None:
    """python pygc_dump.py OUT SCRIPT [ARGUMENT...] dumps when the script ends or gets SIGTERM."""
    require_cpython()
    if len(sys.argv) < 3:
        sys.exit(main.__doc__)
    drop_our_syntax_tree()
    control = Control(os.path.dirname(os.path.abspath(__file__)))
    final = FinalSnapshot(os.path.abspath(sys.argv[1]), control)
    # A program that starts itself again from these must not start us.
    original = getattr(sys, "orig_argv", [])
    if original[-len(sys.argv):] == sys.argv:
        original[-len(sys.argv):] = filter(None, sys.argv[2:3])
        original += sys.argv[3:]
    try:
        run_as_main(sys.argv[2:])
    except SystemExit as request:
        keep_frames(request)
        raise
    except BaseException as error:
        keep_frames(error)
        sys.excepthook(type(error), error, error.__traceback__)
        sys.exit(1)
    finally:
        has_started = SCRIPTS or getattr(sys.modules["__main__"], "__spec__", None)
        if has_started and final.is_due():
            try:
                # As the interpreter does first: the program lasts as long as its threads.
                if "threading" in sys.modules:
                    sys.modules["threading"]._shutdown()
            finally:
                final.take()
        if isinstance(getattr(sys, "last_value", None), SystemExit):
            del sys.last_value


if __name__ == "__main__":
    main()
