import type { PythonCase } from "../../suite/case.ts";
import { except314, generational, PYTHON_3 } from "../define.ts";
import { inPython, python } from "./define.ts";
import { COLLECT_AUTOMATICALLY, DROP_CYCLES, WITH_UNCOLLECTABLE } from "./garbage_makers.ts";

const FIGURES = python`
  def figures(key):
      return [each[key] for each in gc.get_stats()]`;

const LOG_CALLS = python`
  gc.disable()
  calls = []
  gc.callbacks.append(lambda phase, info: calls.append((phase, dict(info))))`;

const WATCHED_CYCLE = python`
  import weakref

  class Node:
      pass

  gc.disable()
  node = Node()
  node.cycle = node
  ref = weakref.ref(node)
  del node`;

/** Statistics, callbacks and freezing. */
export const MONITORING: readonly PythonCase[] = [
  ...inPython("get_stats.shape", {
    "three-dicts": python`
      stats = gc.get_stats()
      assert isinstance(stats, list)
      assert len(stats) == 3
      for each in stats:
          assert isinstance(each, dict)
          for key in ("collections", "collected", "uncollectable"):
              assert isinstance(each.get(key), int) and each[key] >= 0, key`,
    "the-callers-own": python`
      for each in gc.get_stats():
          each["collections"] = -1000
      assert all(each["collections"] >= 0 for each in gc.get_stats())`,
  }),
  ...inPython("get_stats.since-start", {
    "never-falls": python`
      ${DROP_CYCLES}

      gc.disable()
      drop_cycles(100)
      gc.collect()
      before = dict(gc.get_stats()[2])
      for call in [
          "gc.get_stats()", "gc.enable()", "gc.disable()", "gc.set_threshold(500)",
          "gc.set_debug(0)", "gc.freeze()", "gc.unfreeze()", "gc.collect(0)", "gc.collect()",
      ]:
          eval(call)
          for key in ("collections", "collected"):
              assert gc.get_stats()[2][key] >= before[key] > 0, (call, key)`,
    "before-the-first-reading": python`
      import subprocess
      import sys
      assert gc.get_stats()
      program = "import gc; gc.collect(); gc.collect(); print(gc.get_stats()[2]['collections'])"
      child = subprocess.run([sys.executable, "-c", program], capture_output=True)
      assert child.returncode == 0 and int(child.stdout) >= 2`,
  }),
  ...inPython("get_stats.collections", {
    "one-for-each": {
      ...except314(PYTHON_3),
      source: python`
        ${FIGURES}

        gc.disable()
        for generation in (0, 1, 2, 0, 1, 2):
            before = figures("collections")
            gc.collect(generation)
            after = figures("collections")
            assert after[generation] == before[generation] + 1, generation
            assert after[generation + 1:] == before[generation + 1:], generation`,
    },
    "automatic-too": {
      ...except314(PYTHON_3),
      source: python`
        ${FIGURES}

        ${COLLECT_AUTOMATICALLY}

        before = sum(figures("collections"))
        collect_automatically()
        assert sum(figures("collections")) > before`,
    },
  }),
  ...inPython("get_stats.collected", {
    "without-the-uncollectable": python`
      ${WITH_UNCOLLECTABLE}

      gc.disable()
      before = gc.get_stats()[2]["collected"]
      with uncollectable(100):
          gc.collect()
          after = gc.get_stats()[2]["collected"]
      assert after - before < 100`,
    "what-collect-returns": python`
      ${FIGURES}

      ${DROP_CYCLES}

      gc.disable()
      for generation in (0, 2, 0, 2):
          before = figures("collected")
          drop_cycles(50)
          found = gc.collect(generation)
          after = figures("collected")
          assert sum(after) - sum(before) == found, generation
          assert after[generation] > before[generation], generation`,
    "in-the-middle": {
      profiles: generational(PYTHON_3),
      source: python`
        gc.disable()
        cycle = []
        cycle.append(cycle)
        gc.collect(0)
        before = gc.get_stats()[1]["collected"]
        del cycle
        gc.collect(1)
        assert gc.get_stats()[1]["collected"] > before`,
    },
    "automatic-too": {
      profiles: generational(PYTHON_3),
      source: python`
        ${FIGURES}

        ${DROP_CYCLES}

        ${COLLECT_AUTOMATICALLY}

        before = sum(figures("collected"))
        drop_cycles(100)
        collect_automatically()
        assert sum(figures("collected")) >= before + 100`,
    },
  }),
  ...inPython("get_stats.uncollectable", {
    "apart-from-the-collected": python`
      ${WITH_UNCOLLECTABLE}

      gc.disable()
      before = dict(gc.get_stats()[2])
      with uncollectable(100):
          found = gc.collect()
          after = gc.get_stats()[2]
      stuck = after["uncollectable"] - before["uncollectable"]
      assert 100 <= stuck <= found`,
  }),

  ...inPython("callbacks.phases", {
    "two-arguments": python`
      gc.disable()
      calls = []
      assert isinstance(gc.callbacks, list)
      gc.callbacks.append(lambda *positional, **named: calls.append((positional, named)))
      gc.collect()
      assert [(len(positional), named) for positional, named in calls] == [(2, {}), (2, {})]
      assert [phase for (phase, _), _ in calls] == ["start", "stop"]
      assert all(isinstance(info, dict) for (_, info), _ in calls)`,
    "each-of-several": python`
      gc.disable()
      logs = [[] for _ in range(5)]
      for log in logs:
          gc.callbacks.append(lambda phase, info, log=log: log.append(phase))
      for generation in (0, 1, 2):
          gc.collect(generation)
      assert logs == [["start", "stop"] * 3] * 5`,
    "any-callable": python`
      import functools
      phases = []

      class Listener:
          def __call__(self, phase, info):
              phases.append(phase)

      gc.disable()
      gc.callbacks.extend([Listener(), Listener().__call__, functools.partial(Listener())])
      gc.collect()
      assert phases == ["start"] * 3 + ["stop"] * 3`,
    "before-and-after": python`
      ${WATCHED_CYCLE}
      is_alive = {}
      gc.callbacks.append(lambda phase, info: is_alive.setdefault(phase, ref() is not None))
      gc.collect()
      assert is_alive == {"start": True, "stop": False}`,
    "automatic-too": python`
      ${COLLECT_AUTOMATICALLY}

      gc.disable()
      first, second = [], []
      gc.callbacks.append(lambda phase, info: first.append(phase))
      gc.callbacks.append(lambda phase, info: second.append(phase))
      collect_automatically()
      gc.disable()
      assert first[:2] == ["start", "stop"]
      assert first == second == ["start", "stop"] * (len(first) // 2)`,
  }),
  ...inPython("callbacks.generation", {
    "automatic-too": {
      profiles: generational(PYTHON_3),
      source: python`
        ${LOG_CALLS}
        gc.set_threshold(100, 3, 1000)
        gc.enable()
        kept = [[] for _ in range(3000)]
        gc.disable()
        for wanted in ("start", "stop"):
            seen = {info.get("generation") for phase, info in calls if phase == wanted}
            assert {0, 1} <= seen <= {0, 1, 2}, wanted`,
    },
  }),
  ...inPython("callbacks.figures", {
    "what-collect-returns": python`
      ${DROP_CYCLES}

      ${LOG_CALLS}
      for generation, count in [(2, 70), (0, 30), (2, 0)]:
          drop_cycles(count)
          found = gc.collect(generation)
          stops = [info for phase, info in calls if phase == "stop"]
          assert stops and stops[-1].get("collected") == found, generation
          assert stops[-1].get("uncollectable") == 0, generation`,
    "automatic-too": {
      profiles: generational(PYTHON_3),
      source: python`
        ${DROP_CYCLES}

        ${COLLECT_AUTOMATICALLY}

        ${LOG_CALLS}
        drop_cycles(100)
        collect_automatically()
        gc.disable()
        assert sum(info["collected"] for phase, info in calls if phase == "stop") >= 100`,
    },
    "apart-from-the-collected": python`
      ${WITH_UNCOLLECTABLE}

      ${LOG_CALLS}
      with uncollectable(100):
          found = gc.collect()
      stops = [info for phase, info in calls if phase == "stop"]
      assert stops and 100 <= stops[0]["uncollectable"] <= found
      assert stops[0]["collected"] < 100`,
    "of-this-collection-alone": python`
      ${WITH_UNCOLLECTABLE}

      ${LOG_CALLS}
      with uncollectable(100):
          gc.collect()
          del calls[:]
          gc.collect()
      assert all(info["uncollectable"] < 100 for phase, info in calls if phase == "stop")`,
  }),

  ...inPython("callbacks.rescue", {
    "listed-by-stop": python`
      ${WITH_UNCOLLECTABLE}

      gc.disable()
      listed = {}
      gc.callbacks.append(lambda phase, info: listed.setdefault(phase, len(gc.garbage)))
      with uncollectable(5):
          gc.collect()
      assert listed.get("stop", 0) >= 5`,
  }),
  ...inPython("freeze.ignored", {
    "automatic-too": python`
      ${WATCHED_CYCLE}

      ${COLLECT_AUTOMATICALLY}

      gc.freeze()
      collect_automatically()
      gc.collect()
      assert ref() is not None`,
    "nothing-else-changes": python`
      for switch, is_on in [(gc.disable, False), (gc.enable, True)]:
          switch()
          gc.freeze()
          assert gc.isenabled() == is_on`,
  }),
  ...inPython("freeze.count", {
    "follows-the-frozen": python`
      gc.disable()
      gc.freeze()
      before = gc.get_freeze_count()
      assert isinstance(before, int) and before > 0
      kept = [[] for _ in range(2000)]
      assert gc.get_freeze_count() <= before
      gc.freeze()
      assert 1900 <= gc.get_freeze_count() - before < 3900`,
    "not-the-dead": {
      assumesRefcounting: true,
      source: python`
        kept = [[] for _ in range(2000)]
        gc.freeze()
        before = gc.get_freeze_count()
        del kept[:]
        assert gc.get_freeze_count() <= before - 2000`,
    },
  }),
  ...inPython("freeze.unfreeze", {
    "the-young-stay-young": python`
      import weakref

      class Node:
          pass

      gc.disable()
      gc.freeze()
      node = Node()
      node.cycle = node
      ref = weakref.ref(node)
      del node
      gc.unfreeze()
      gc.collect(0)
      assert ref() is None`,
    "nothing-else-changes": python`
      ${WATCHED_CYCLE}
      gc.unfreeze()
      gc.freeze()
      gc.unfreeze()
      assert ref() is not None
      assert not gc.isenabled()`,
  }),
];
