"""A WSGI application for uWSGI and gunicorn, which answers with the worker's pid."""

import time
from typing import Any, Callable, Dict, List

import worker


def application(environ: Dict[str, Any], start_response: Callable[..., object]) -> List[bytes]:
    # Meanwhile another worker gets the next request.
    time.sleep(0.002)
    start_response("200 OK", [])
    return [worker.serve(int(environ["PATH_INFO"][1:])).encode()]
