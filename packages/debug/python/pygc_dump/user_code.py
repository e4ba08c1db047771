# Distinguishes user code from library code by file name.

from __future__ import annotations

import os
import sys

PACKAGE_FOLDERS = ("/site-packages/", "/dist-packages/")


def with_slashes(path: str) -> str:
    return str.replace(path, "\\", "/")


def folder_of(path: str) -> str:
    return with_slashes(path).rpartition("/")[0] + "/"


STANDARD_LIBRARY = folder_of(getattr(os, "__file__", None) or "<frozen>/os")
# Installers put launchers such as `gunicorn` beside the interpreter.
LAUNCHERS = folder_of(sys.executable or "<embedded>/python")
OUR_FILE = with_slashes(folder_of.__code__.co_filename)


def is_user_file(file: str) -> bool:
    """A file name in angle brackets belongs to frozen or generated code, such as a dataclass's."""
    path = with_slashes(file)
    return not (
        path.startswith(("<", STANDARD_LIBRARY))
        or any(folder in path for folder in PACKAGE_FOLDERS)
        or folder_of(path) == LAUNCHERS and not path.endswith(".py")
        or path == OUR_FILE
        or path.endswith("/sitecustomize.py")
    )
