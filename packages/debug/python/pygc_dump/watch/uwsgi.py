# uWSGI forks its workers in C, without telling the interpreter. If our thread were waiting for the
# GIL in the master at a fork, the new worker would wait forever for that thread. So the master gets
# no watcher thread, and each worker starts its own from uwsgi.post_fork_hook.

from __future__ import annotations

import sys

from ..basics import TYPE_CHECKING, ModuleType, namespace_of, posix
from ..memory import ThisProgram, Word

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control


def is_uwsgi() -> bool:
    """The uWSGI executable exports a symbol named `uwsgi`, whatever its file is called."""
    try:
        Word.in_dll(ThisProgram(), "uwsgi")
        return True
    except (NameError, ValueError):
        return "uwsgi" in sys.builtin_module_names


def in_each_uwsgi_worker(control: Control, start: Callable[[], object]) -> None:
    """uWSGI reads our hook from the module's dict, while a property shows the program its own."""
    programs_hook: list[Any] = []

    def get_hook(module: Any) -> Any:
        if not programs_hook:
            raise AttributeError("module 'uwsgi' has no attribute 'post_fork_hook'")
        return programs_hook[0]

    def set_hook(module: Any, hook: Any) -> None:
        programs_hook[:] = [hook]

    def after_fork() -> None:
        try:
            start()
        finally:
            for hook in programs_hook:
                hook()

    # uWSGI fills in the module later, and reuses the module object that it finds in sys.modules.
    is_built_in = "uwsgi" in sys.builtin_module_names
    module = __import__("uwsgi") if is_built_in else ModuleType("uwsgi")
    sys.modules["uwsgi"] = module
    hook = property(get_hook, set_hook, lambda module: programs_hook.clear())
    module.__class__ = type("module", (ModuleType,), {"post_fork_hook": hook})
    namespace_of(module)["post_fork_hook"] = after_fork
    control.set_mark(f"uwsgi-master-{posix.getpid()}")
