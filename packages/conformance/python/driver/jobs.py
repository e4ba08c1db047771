# Runs the jobs that python/jobs.ts generates. A job is a scenario or a case written in Python.

from .host import MYPY, send
from .programs import run_program
from .scenarios import run_scenario, warm_up
from .shutdown import run_in_child, serve_child

if MYPY:
    from typing import Any, Dict, List  # noqa: F401


def run_job(jobs, index):  # type: (List[Dict[str, Any]], int) -> List[str]
    job = jobs[index]
    if "source" in job:
        return run_program(job)
    return run_in_child(index) if job["shuts_down"] else run_scenario(job)


def main(jobs):  # type: (List[Dict[str, Any]]) -> None
    serve_child(jobs)
    warm_up()
    for index in range(len(jobs)):
        send("begin")
        for line in run_job(jobs, index):
            send(line)
        send("end")
