# truth: leak
# finding: ^threads .*heartbeat
"""Each session starts a heartbeat thread, and closing the session does not stop it."""

import threading

from _pace import ticks


class Session:
    def __init__(self) -> None:
        self.stopped = threading.Event()
        self.open = True
        threading.Thread(target=self.heartbeat, daemon=True).start()

    def heartbeat(self) -> None:
        while not self.stopped.wait(30):
            self.open = False

    def close(self) -> None:
        self.open = False


for tick in ticks():
    if tick % 5 == 0:
        Session().close()
