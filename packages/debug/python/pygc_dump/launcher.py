# Runs a program and dumps it, where the interpreter loads no sitecustomize from PYTHONPATH.

from __future__ import annotations

import gc
import os
import sys

from .as_main import run_as_main
from .basics import require_cpython
from .control import Control
from .final_snapshot import FinalSnapshot
from .walk import MAIN_CODE


def keep_frames(error: BaseException) -> None:
    """Sets sys.last_value as the interpreter does, so that the frames' variables stay alive."""
    traceback = error.__traceback__
    while traceback and traceback.tb_frame.f_globals is globals():
        traceback = traceback.tb_next
    sys.last_value = error.with_traceback(traceback)


def clear_parser_arena() -> None:
    """Empties the parser arena's list, which keeps this script's constants alive while it runs."""
    for holder in gc.get_referrers("a constant that only this script has"):
        if type(holder) is list:
            holder.clear()


def main() -> None:
    """python pygc_dump.py OUT SCRIPT [ARGUMENT...] dumps when the script ends or gets SIGTERM."""
    require_cpython()
    if len(sys.argv) < 3:
        sys.exit(main.__doc__)
    clear_parser_arena()
    control = Control(os.path.dirname(os.path.abspath(__file__)))
    final = FinalSnapshot(os.path.abspath(sys.argv[1]), control)
    # A program that re-executes itself from sys.orig_argv must not start the launcher again.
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
        has_started = MAIN_CODE or getattr(sys.modules["__main__"], "__spec__", None)
        if has_started and final.is_due():
            try:
                # Wait for non-daemon threads, as the interpreter does before it finalizes.
                if "threading" in sys.modules:
                    sys.modules["threading"]._shutdown()
            finally:
                final.take()
        if isinstance(getattr(sys, "last_value", None), SystemExit):
            del sys.last_value


if __name__ == "__main__":
    main()
