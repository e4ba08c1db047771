# Runs a program as python would, and dumps when it ends.

from __future__ import annotations

import os
import sys

from .basics import ModuleType, require_cpython
from .dumping import dump
from .walk import SCRIPTS


def run_as_main(arguments: list[str]) -> None:
    """Does what python does with SCRIPT, -m MODULE or -c CODE, and their arguments."""
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module)["__builtins__"] = sys.modules["builtins"]
    if arguments[0] == "-m":
        sys.argv, folder = arguments[1:], os.getcwd()
    elif arguments[0] == "-c":
        sys.argv, folder = ["-c"] + arguments[2:], ""
        SCRIPTS.append(compile(arguments[1], "<string>", "exec", dont_inherit=True))
    else:
        sys.argv, folder = arguments, os.path.dirname(os.path.realpath(arguments[0]))
        module.__file__ = os.path.abspath(arguments[0])
        with open(arguments[0], "rb") as file:
            SCRIPTS.append(compile(file.read(), module.__file__, "exec", dont_inherit=True))
    if sys.path and sys.path[0] == os.path.dirname(os.path.realpath(__file__)):
        sys.path[0] = folder
    if SCRIPTS:
        exec(SCRIPTS[0], vars(module))
    else:
        __import__("runpy")._run_module_as_main(arguments[1])


def main() -> None:
    """python pygc_dump.py OUT SCRIPT [ARGUMENT...] dumps when the script ends or raises."""
    require_cpython()
    if len(sys.argv) < 3:
        sys.exit(main.__doc__)
    path, process = os.path.abspath(sys.argv[1]), os.getpid()
    try:
        run_as_main(sys.argv[2:])
    except SystemExit:
        raise
    except BaseException as error:
        traceback = error.__traceback__
        while traceback and traceback.tb_frame.f_globals is globals():
            traceback = traceback.tb_next
        # As the interpreter does, which also keeps the failed frames' variables in the snapshot.
        sys.last_value = error.with_traceback(traceback)
        sys.excepthook(type(error), error, traceback)
        sys.exit(1)
    finally:
        has_started = SCRIPTS or getattr(sys.modules["__main__"], "__spec__", None)
        if has_started and os.getpid() == process:
            try:
                # As the interpreter does first: the program lasts as long as its threads.
                if "threading" in sys.modules:
                    sys.modules["threading"]._shutdown()
            finally:
                dump(path)


if __name__ == "__main__":
    main()
