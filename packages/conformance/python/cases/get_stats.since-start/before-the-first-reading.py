# claim: get_stats.since-start
# profiles: 3.8..

import gc
import subprocess
import sys

assert gc.get_stats()
program = "import gc; gc.collect(); gc.collect(); print(gc.get_stats()[2]['collections'])"
child = subprocess.run([sys.executable, "-c", program], capture_output=True)
assert child.returncode == 0 and int(child.stdout) >= 2
