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


for objs in [(), (["one"],), (["one"], "two", 3)]:
    assert events("gc.get_referrers", lambda: gc.get_referrers(*objs)) == [(objs,)]
