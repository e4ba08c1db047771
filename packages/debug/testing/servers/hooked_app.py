"""An application for uWSGI with a post-fork hook of its own."""

import importlib
import os

import wsgi_app


def after_fork() -> None:
    os.write(2, f"the hook ran in {os.getpid()}\n".encode())


setattr(importlib.import_module("uwsgi"), "post_fork_hook", after_fork)
application = wsgi_app.application
