"""A Celery application. Its broker is in memory, so a thread of the main process sends the tasks.
"""

import importlib
import threading
import time

import worker

celery = importlib.import_module("celery")
app = celery.Celery("celery_app", broker="memory://")
app.conf.update(
    broker_transport_options={"polling_interval": 0.02},
    task_ignore_result=True,
    # With a limit, this transport waits up to two seconds for each acknowledgement.
    worker_prefetch_multiplier=0,
)
# The main process remembers its last 1,000 tasks, which in a short run is steady growth.
importlib.import_module("celery.worker.state").successful_requests.maxlen = 10


def serve(number: int) -> None:
    worker.serve(number)
    # Meanwhile another worker gets the next task.
    time.sleep(0.02)


def send_tasks() -> None:
    for number in range(2_000):
        task.delay(number)
        task.delay(number)
        time.sleep(0.06)


def on_ready(**_: object) -> None:
    threading.Thread(target=send_tasks, daemon=True).start()


task = app.task(serve)
importlib.import_module("celery.signals").worker_ready.connect(on_ready)
