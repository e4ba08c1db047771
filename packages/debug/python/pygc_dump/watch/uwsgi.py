# uWSGI forks its workers in C, without telling the interpreter. A thread of ours that waited for
# the GIL in the master would leave each new worker waiting for it for ever. So the master gets no
# thread, and each worker starts its own from uwsgi.post_fork_hook.

from __future__ import annotations

import sys

from ..basics import TYPE_CHECKING, ModuleType, namespace_of, posix
from ..memory import ThisProgram, Word

if TYPE_CHECKING:
    from typing import Any, Callable

    from ..control import Control


def is_uwsgi() -> bool:
    """Its executable exports its state under this name, whatever the file is called."""
    try:
        Word.in_dll(ThisProgram(), "uwsgi")
        return True
    except (NameError, ValueError):
        return "uwsgi" in sys.builtin_module_names


def in_each_uwsgi_worker(control: Control, start: Callable[[], object]) -> None:
    """uWSGI reads the hook from the module's dict. The program gets and sets its own hook."""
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

    # uWSGI fills the module later, and takes the one that it finds in sys.modules.
    is_built_in = "uwsgi" in sys.builtin_module_names
    module = __import__("uwsgi") if is_built_in else ModuleType("uwsgi")
    sys.modules["uwsgi"] = module
    hook = property(get_hook, set_hook, lambda module: programs_hook.clear())
    module.__class__ = type("module", (ModuleType,), {"post_fork_hook": hook})
    namespace_of(module)["post_fork_hook"] = after_fork
    control.set_mark(f"uwsgi-master-{posix.getpid()}")
