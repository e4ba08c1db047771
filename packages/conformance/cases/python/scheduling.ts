import type { PythonCase } from "../../suite/case.ts";
import { except314, generational, PYTHON_3, since } from "../define.ts";
import { CYCLE, DIES_UNASKED } from "./dead_cycles.ts";
import { inPython, python } from "./define.ts";

/** The thresholds, the counts, and when collections happen. */
export const SCHEDULING: readonly PythonCase[] = [
  ...inPython("threshold.get", {
    "a-tuple-of-ints": python`
      thresholds = gc.get_threshold()
      assert isinstance(thresholds, tuple)
      assert [type(each) for each in thresholds] == [int, int, int]`,
    "after-other-calls": python`
      gc.set_threshold(900, 8, 7)
      thresholds = gc.get_threshold()
      for call in (gc.disable, gc.collect, gc.enable, gc.collect):
          call()
          assert gc.get_threshold() == thresholds, call`,
  }),
  ...inPython("threshold.trigger", {
    "exact-boundary": {
      ...except314(since("2.7")),
      source: python`
        ${CYCLE}

        class Slotted(object):
            __slots__ = ("slot",)

        for threshold0 in (100, 333, 2500):
            gc.set_threshold(threshold0)
            kept, counts = [], []
            gc.collect()
            head_start = gc.get_count()[0]
            watched = weakref.ref(Cycle())
            while len(kept) < 20:
                counts.append(gc.get_count()[0])
                kept.append(Slotted())
            allocations = counts[-1] + 1
            while watched() is not None and allocations < 2 * threshold0:
                kept.append(Slotted())
                allocations += 1
            if counts[10:] != [counts[10] + made for made in range(10)]:
                skip("needs a count that rises by one for each object")
            assert 1 <= allocations - threshold0 <= 1 + head_start, threshold0`,
    },
  }),
  ...inPython("generations.three", {
    "one-step-at-a-time": python`
      ${CYCLE}

      ${DIES_UNASKED}

      gc.collect()
      held = Cycle()
      survivor = weakref.ref(held)
      gc.collect(0)
      del held
      gc.set_threshold(100, 1, 10 ** 6)
      assert dies_unasked(survivor)`,
    "not-by-other-calls": {
      profiles: generational(PYTHON_3),
      source: python`
        gc.disable()
        young = []
        gc.set_threshold(500, 5, 5)
        gc.set_debug(0)
        gc.get_stats()
        assert any(each is young for each in gc.get_objects(0))`,
    },
  }),
  ...inPython("threshold.middle", {
    "exact-boundary": python`
      ${CYCLE}

      ${DIES_UNASKED}

      for threshold1 in (0, 1, 4, 15):
          gc.set_threshold(200, threshold1, 1000)
          gc.collect()
          held = Cycle()
          survivor = weakref.ref(held)
          for _ in range(threshold1 + 1):
              assert dies_unasked(weakref.ref(Cycle()))
              held = None
          assert survivor() is not None, threshold1
          assert dies_unasked(weakref.ref(Cycle()))
          assert survivor() is None, threshold1`,
  }),
  ...inPython("threshold.oldest", {
    "exact-boundary": python`
      ${CYCLE}

      ${DIES_UNASKED}

      for threshold2 in (1, 12):
          gc.set_threshold(200, 1000, threshold2)
          gc.disable()
          held = Cycle()
          old = weakref.ref(held)
          gc.collect()
          gc.collect()
          del held
          # A collector may also wait for the oldest generation to grow.
          growth = [[] for _ in range(50000)]
          for _ in range(threshold2):
              gc.collect(1)
          gc.enable()
          assert dies_unasked(weakref.ref(Cycle()))
          assert old() is not None, threshold2
          gc.collect(1)
          assert dies_unasked(weakref.ref(Cycle()))
          assert old() is None, threshold2
          del growth`,
  }),
  ...inPython("get_count.counts", {
    "a-tuple-of-ints": python`
      counts = gc.get_count()
      assert isinstance(counts, tuple)
      assert [type(each) for each in counts] == [int, int, int]`,
    "rises-and-falls": python`
      kept = []
      for generation in (0, 2):
          gc.disable()
          for _ in range(3):
              before = gc.get_count()[0]
              kept.append([[] for _ in range(1000)])
              after = gc.get_count()[0]
              assert after > before
          gc.collect(generation)
          assert gc.get_count()[0] < after, generation`,
    "moves-with-collections": {
      profiles: generational(since("2.7")),
      source: python`
        gc.disable()
        for generation in (1, 2):
            before = gc.get_count()[generation]
            gc.collect(generation - 1)
            after = gc.get_count()[generation]
            assert after > before, generation
            gc.collect(generation)
            assert gc.get_count()[generation] < after, generation`,
    },
  }),
];
