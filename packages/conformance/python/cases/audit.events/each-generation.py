# claim: audit.events
# profiles: 3.9..

import gc
import sys

logs = []
sys.addaudithook(lambda *event: logs and logs[0].append(event))


def events(name, call):
    logs.append([])
    try:
        call()
    finally:
        log = logs.pop()
    return [arguments for event, arguments in log if event == name]


for number in (0, 1, 2):
    assert events("gc.get_objects", lambda: gc.get_objects(number)) == [(number,)]
    assert events("gc.get_objects", lambda: gc.get_objects(generation=number)) == [(number,)]
assert len(events("gc.get_objects", lambda: gc.get_objects())) == 1
