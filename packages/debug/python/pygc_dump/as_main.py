# Runs a program as __main__, the way that the python command does.

from __future__ import annotations

import os
import sys

from .basics import TYPE_CHECKING, ModuleType, import_hidden
from .walk import MAIN_CODE

if TYPE_CHECKING:
    from typing import Any

PYC_HEADER_BYTES = 16
# Before 3.15, a script that has __file__ also has __cached__.
NOT_CACHED = {"__cached__": None} if sys.version_info < (3, 15) else {}


def run_as_main(arguments: list[str]) -> None:
    """`arguments` are [-x], then -m MODULE, -c CODE, - or [--] SCRIPT, then the program's own."""
    module = sys.modules["__main__"] = ModuleType("__main__")
    names = vars(module)
    names.update(__builtins__=sys.modules["builtins"], __loader__=sys.__loader__)
    if sys.version_info < (3, 14):
        names["__annotations__"] = {}
    skips_line = arguments[0] == "-x"
    first, *rest = arguments[skips_line:]
    if first == "-m":
        sys.argv = [first] + rest[1:]
        replace_our_folder(os.getcwd())
        __import__("runpy")._run_module_as_main(rest[0])
    elif first == "-c":
        sys.argv = [first] + rest[1:]
        replace_our_folder("")
        execute(compile(rest[0], "<string>", "exec", dont_inherit=True))
    elif first in ("-", ""):
        sys.argv, source = [first] + rest, sys.stdin.buffer.read()
        if not first and not source:
            sys.exit("pygc_dump: there is no program, on the command line or on stdin")
        replace_our_folder("")
        names.update(__file__="<stdin>", **NOT_CACHED)
        execute(compile(source, "<stdin>", "exec", dont_inherit=True))
    else:
        sys.argv = rest if first == "--" else [first] + rest
        run_path(sys.argv[0], skips_line)


def run_path(given: str, skips_line: bool) -> None:
    path = os.path.join(os.getcwd(), given) if sys.version_info >= (3, 9) else given
    if given == "." and sys.version_info >= (3, 11):
        path = os.getcwd()
    if is_importable_from(path):
        # Python puts a folder or a zip file on sys.path even with -I or -P.
        replace_our_folder(None)
        sys.path.insert(0, path)
        __import__("runpy")._run_module_as_main("__main__", False)
    else:
        replace_our_folder(os.path.dirname(os.path.realpath(path)))
        execute(load_script(path, skips_line))


def load_script(path: str, skips_line: bool) -> Any:
    with open(path, "rb") as file:
        source = file.read()
    importing = sys.modules["_frozen_importlib_external"]
    is_compiled = path.endswith(".pyc") or source[:2] == importing.MAGIC_NUMBER[:2]
    loader = importing.SourcelessFileLoader if is_compiled else importing.SourceFileLoader
    names = vars(sys.modules["__main__"])
    names.update(__file__=path, **NOT_CACHED, __loader__=loader("__main__", path))
    if is_compiled:
        if not source.startswith(importing.MAGIC_NUMBER):
            raise RuntimeError(f"{path} was not compiled by this version of Python")
        return import_hidden("marshal").loads(source[PYC_HEADER_BYTES:])
    if skips_line:
        source = b"\n" + source.partition(b"\n")[2]
    return compile(source, path, "exec", dont_inherit=True)


def is_importable_from(path: str) -> bool:
    """Returns whether a path hook accepts the path, as for a folder or a zip file."""
    for hook in sys.path_hooks:
        try:
            hook(path)
            return True
        except ImportError:
            pass
    return False


def replace_our_folder(folder: str | None) -> None:
    """Replaces the launcher's folder in sys.path[0]. With -I or -P there is no such entry."""
    if sys.path and sys.path[0] == os.path.dirname(os.path.realpath(__file__)):
        sys.path[:1] = [] if folder is None else [folder]


def execute(code: Any) -> None:
    MAIN_CODE.append(code)
    exec(code, vars(sys.modules["__main__"]))
