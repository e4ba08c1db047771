"""A Flask application that leaks: gunicorn app:app. docs/debugging.md finds out why."""

import functools
from typing import List

from flask import Flask, request

app = Flask(__name__)
AUDIT_LOG: List[object] = []


@functools.lru_cache(maxsize=50)
def render(page: int) -> str:
    return f"<p>Page {page}</p>" * 2_000


@app.route("/<int:page>")
def show(page: int) -> str:
    AUDIT_LOG.append(request.environ)
    return render(page)
