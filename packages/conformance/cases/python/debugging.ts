import type { PythonCase } from "../../suite/case.ts";
import { except314, generational, PYTHON_3, since } from "../define.ts";
import { inPython, python } from "./define.ts";
import { COLLECT_AUTOMATICALLY, DROP_CYCLES, WITH_UNCOLLECTABLE } from "./garbage_makers.ts";

const FLAGS = python`
  flags = [gc.DEBUG_STATS, gc.DEBUG_COLLECTABLE, gc.DEBUG_UNCOLLECTABLE, gc.DEBUG_SAVEALL]`;

const STREAM = python`
  import sys

  class Stream(object):
      text = ""

      def write(self, text):
          self.text += text

      def flush(self):
          pass`;

/** Runs a program that ends with three objects in garbage, unless it takes them out. */
const STDERR_AT_EXIT = python`
  import os
  import subprocess
  import sys
  assert isinstance(gc.garbage, list)
  NAMES = ["Alpha", "Bravo", "Charlie"]

  def stderr_at_exit(last_line, *options):
      program = "import gc; gc.garbage.extend(type(name, (), {})() for name in %r)\n" % NAMES
      env = dict(os.environ, PYTHONWARNINGS="", PYTHONDEVMODE="")
      command = [sys.executable, *options, "-c", program + last_line]
      return subprocess.run(command, env=env, capture_output=True, text=True).stderr`;

/** The debug flags and `gc.garbage`. */
export const DEBUGGING: readonly PythonCase[] = [
  ...inPython("debug.flags", {
    "distinct-bits": python`
      ${FLAGS}
      seen = 0
      for flag in flags:
          assert isinstance(flag, int) and flag != 0
          assert flag & seen == 0
          seen |= flag`,
    "every-combination": python`
      import itertools
      ${FLAGS}
      gc.disable()
      for chosen in itertools.product(*[(flag, 0) for flag in flags]):
          combined = chosen[0] | chosen[1] | chosen[2] | chosen[3]
          gc.set_debug(combined)
          assert gc.get_debug() == combined
          assert isinstance(gc.get_debug(), int)`,
    "outlast-other-calls": python`
      gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
      for call in ["gc.get_debug()", "gc.collect()", "gc.disable()", "gc.enable()"]:
          eval(call)
          assert gc.get_debug() == gc.DEBUG_UNCOLLECTABLE, call`,
  }),
  ...inPython("debug.stderr", {
    "as-it-is-at-the-time": python`
      ${STREAM}

      ${DROP_CYCLES}

      gc.disable()
      first = sys.stderr = Stream()
      gc.set_debug(gc.DEBUG_STATS | gc.DEBUG_LEAK)
      drop_cycles(3)
      gc.collect()
      so_far = first.text
      second = sys.stderr = Stream()
      drop_cycles(3)
      gc.collect()
      assert so_far and second.text
      assert first.text == so_far`,
    "not-stdout": python`
      ${STREAM}

      ${DROP_CYCLES}

      stdout = sys.stdout
      out, err = sys.stdout, sys.stderr = Stream(), Stream()
      try:
          gc.set_debug(gc.DEBUG_STATS | gc.DEBUG_LEAK)
          drop_cycles(3)
          gc.collect()
          gc.set_debug(0)
      finally:
          sys.stdout = stdout
      assert out.text == ""
      assert err.text != ""`,
  }),
  ...inPython("debug.stats", {
    "each-generation": {
      profiles: generational(since("2.7")),
      source: python`
        ${STREAM}

        gc.disable()
        sys.stderr = Stream()
        gc.set_debug(gc.DEBUG_STATS)
        for generation in (0, 1, 2):
            sys.stderr.text = ""
            gc.collect(generation)
            assert sys.stderr.text, generation`,
    },
    "automatic-too": python`
      ${STREAM}

      ${COLLECT_AUTOMATICALLY}

      sys.stderr = Stream()
      gc.set_debug(gc.DEBUG_STATS)
      collect_automatically()
      assert sys.stderr.text`,
  }),
  ...inPython("debug.collectable", {
    "the-dead-and-not-the-living": python`
      ${STREAM}

      ${DROP_CYCLES}

      gc.disable()
      sys.stderr = Stream()
      gc.set_debug(gc.DEBUG_COLLECTABLE)
      living = [[] for _ in range(300)]
      found = gc.collect()
      about_the_living, sys.stderr.text = len(sys.stderr.text), ""
      assert found or not about_the_living
      drop_cycles(300)
      gc.collect()
      assert len(sys.stderr.text) > about_the_living`,
    "young-and-automatic": {
      ...except314(PYTHON_3),
      source: python`
        ${STREAM}

        ${DROP_CYCLES}

        ${COLLECT_AUTOMATICALLY}

        gc.disable()
        sys.stderr = Stream()
        gc.set_debug(gc.DEBUG_COLLECTABLE)
        for kind, collect in [("young", lambda: gc.collect(0)), ("auto", collect_automatically)]:
            sys.stderr.text = ""
            drop_cycles(10)
            collect()
            assert sys.stderr.text, kind`,
    },
  }),
  ...inPython("debug.uncollectable", {
    "in-a-young-collection": python`
      import io
      import sys
      ${WITH_UNCOLLECTABLE}

      gc.disable()
      sys.stdout, sys.stderr = io.StringIO(), io.StringIO()
      gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
      with uncollectable(5):
          gc.collect(0)
      assert sys.stderr.getvalue()`,
    "not-by-another-flag": python`
      import io
      import sys
      ${WITH_UNCOLLECTABLE}

      gc.disable()
      printed = []
      for flags in (gc.DEBUG_COLLECTABLE, gc.DEBUG_COLLECTABLE | gc.DEBUG_UNCOLLECTABLE):
          gc.collect()
          sys.stderr = io.StringIO()
          with uncollectable(100):
              gc.set_debug(flags)
              gc.collect()
              gc.set_debug(0)
          printed.append(len(sys.stderr.getvalue()))
      assert printed[1] > 2 * printed[0]`,
  }),
  ...inPython("debug.saveall", {
    "every-kind": python`
      class Node(object):
          pass

      gc.disable()
      gc.set_debug(gc.DEBUG_SAVEALL)
      node = Node()
      node.parts = [node, [node], (node,), {0: node}, {node}, lambda node=node: node]
      kinds = {id(part): type(part).__name__ for part in node.parts}
      del node
      gc.collect()
      saved = set(map(id, gc.garbage))
      missing = [kinds[key] for key in kinds if key not in saved]
      assert not missing`,
    "young-and-automatic": {
      ...except314(since("2.7")),
      source: python`
        ${COLLECT_AUTOMATICALLY}

        gc.disable()
        gc.set_debug(gc.DEBUG_SAVEALL)
        for kind, collect in [("young", lambda: gc.collect(0)), ("auto", collect_automatically)]:
            cycle = [kind]
            cycle.append(cycle)
            del cycle
            collect()
            assert any(type(each) is list and each[:1] == [kind] for each in gc.garbage), kind`,
    },
    "by-no-other-flag": python`
      ${STREAM}

      ${DROP_CYCLES}

      sys.stderr = Stream()
      for flag in (0, gc.DEBUG_STATS, gc.DEBUG_COLLECTABLE, gc.DEBUG_UNCOLLECTABLE):
          gc.set_debug(flag)
          drop_cycles(3)
          gc.collect()
          assert len(gc.garbage) == 0, flag`,
  }),
  ...inPython("debug.leak", {
    "as-an-expression": {
      profiles: PYTHON_3,
      source: python`
        assert gc.DEBUG_LEAK == gc.DEBUG_COLLECTABLE | gc.DEBUG_UNCOLLECTABLE | gc.DEBUG_SAVEALL`,
    },
  }),

  ...inPython("garbage.legacy", {
    "in-a-young-collection": python`
      ${WITH_UNCOLLECTABLE}

      gc.disable()
      with uncollectable(5):
          gc.collect(0)
          assert len(gc.garbage) >= 5`,
    "in-an-automatic-collection": {
      ...except314(PYTHON_3),
      source: python`
        ${WITH_UNCOLLECTABLE}

        ${COLLECT_AUTOMATICALLY}

        gc.disable()
        with uncollectable(5):
            collect_automatically()
            assert len(gc.garbage) >= 5`,
    },
  }),
  ...inPython("garbage.del-is-collected", {
    "never-listed": python`
      class Finalized:
          def __del__(self):
              pass

      first, second = Finalized(), Finalized()
      first.other, second.other = second, first
      del first, second
      for _ in range(3):
          gc.collect()
          assert not any(isinstance(each, Finalized) for each in gc.garbage)`,
  }),
  ...inPython("garbage.mutable", {
    "keeps-what-is-added": python`
      garbage, added = gc.garbage, object()
      assert isinstance(gc.garbage, list)
      gc.garbage.append(added)
      gc.collect()
      assert gc.garbage is garbage
      assert added in gc.garbage`,
    "lets-go-of-what-is-removed": python`
      import weakref

      class Node(object):
          pass

      node = Node()
      node.cycle = node
      ref = weakref.ref(node)
      gc.garbage.append(node)
      del node
      gc.collect()
      assert ref() is not None
      del gc.garbage[:]
      for _ in range(3):
          gc.collect()
      assert ref() is None`,
  }),
  ...inPython("garbage.shutdown", {
    "a-resource-warning": python`
      ${STDERR_AT_EXIT}

      assert "ResourceWarning" in stderr_at_exit("", "-W", "always")
      assert "ResourceWarning" not in stderr_at_exit("del gc.garbage[:]", "-W", "always")`,
    "one-is-enough": python`
      ${STDERR_AT_EXIT}

      assert "ResourceWarning" in stderr_at_exit("del gc.garbage[1:]", "-W", "always")`,
    "silent-by-default": python`
      ${STDERR_AT_EXIT}

      if hasattr(sys, "gettotalrefcount"):
          skip("a debug build shows every warning")
      assert stderr_at_exit("") == stderr_at_exit("del gc.garbage[:]")`,
    "every-object-is-printed": python`
      ${STDERR_AT_EXIT}

      flag = gc.DEBUG_UNCOLLECTABLE
      printed = stderr_at_exit("gc.set_debug(%d)" % flag)
      for name in NAMES:
          assert name in printed`,
  }),
];
