import type { PythonCase } from "../../suite/case.ts";
import { generational, PYTHON_3 } from "../define.ts";
import { CYCLE, DIES_UNASKED } from "./dead_cycles.ts";
import { inPython, python } from "./define.ts";

/** Weakrefs to a dead cycle in each generation. */
const THREE_AGES = python`
  ${CYCLE}

  gc.disable()
  held = [Cycle()]
  gc.collect(0)
  gc.collect(1)
  held.append(Cycle())
  gc.collect(0)
  held.append(Cycle())
  old, middle, young = map(weakref.ref, held)
  del held`;

/** Functions that neither collect nor switch collection on or off. */
const BASIC_CALLS = python`
  calls = [
      ("isenabled", lambda: gc.isenabled()),
      ("get_count", lambda: gc.get_count()),
      ("get_threshold", lambda: gc.get_threshold()),
      ("set_threshold", lambda: gc.set_threshold(500, 10, 10)),
      ("get_debug", lambda: gc.get_debug()),
      ("set_debug", lambda: gc.set_debug(0)),
      ("get_objects", lambda: gc.get_objects()),
      ("get_referrers", lambda: gc.get_referrers(Cycle)),
      ("get_referents", lambda: gc.get_referents(Cycle)),
      ("is_tracked", lambda: gc.is_tracked(Cycle)),
  ]`;

const NEWER_CALLS = python`
  calls = [
      ("get_stats", lambda: gc.get_stats()),
      ("get_freeze_count", lambda: gc.get_freeze_count()),
      ("freeze", lambda: gc.freeze()),
      ("unfreeze", lambda: gc.unfreeze()),
  ]`;

function staysOn(calls: string): string {
  return python`
    ${CYCLE}

    ${DIES_UNASKED}

    ${calls}
    gc.enable()
    for name, call in calls:
        call()
        assert dies_unasked(weakref.ref(Cycle())), name`;
}

function staysOff(calls: string): string {
  return python`
    ${CYCLE}

    ${calls}
    gc.set_threshold(500)
    gc.disable()
    for name, call in calls:
        made_before = weakref.ref(Cycle())
        call()
        made_after = weakref.ref(Cycle())
        kept = [[] for _ in range(5000)]
        assert made_before() is not None and made_after() is not None, name
        del kept`;
}

/** Switching automatic collection on and off, and `collect`. */
export const COLLECTING: readonly PythonCase[] = [
  ...inPython("enable.starts", {
    "with-a-finalizer": {
      profiles: PYTHON_3,
      source: python`
        ${CYCLE}

        ${DIES_UNASKED}

        class Finalized(Cycle):
            def __del__(self):
                pass

        gc.disable()
        gc.set_threshold(100)
        gc.enable()
        assert dies_unasked(weakref.ref(Finalized()))`,
    },
    "default-thresholds": python`
      ${CYCLE}

      ${DIES_UNASKED}

      gc.disable()
      gc.enable()
      assert dies_unasked(weakref.ref(Cycle()))`,
    "twice": python`
      ${CYCLE}

      ${DIES_UNASKED}

      gc.enable()
      gc.enable()
      assert dies_unasked(weakref.ref(Cycle()))`,
    "after-each-generation": python`
      ${CYCLE}

      ${DIES_UNASKED}

      gc.enable()
      for generation in (0, 1, 2):
          gc.collect(generation)
          assert dies_unasked(weakref.ref(Cycle())), generation`,
    "after-other-calls": staysOn(BASIC_CALLS),
    "after-newer-calls": { profiles: PYTHON_3, source: staysOn(NEWER_CALLS) },
  }),
  ...inPython("disable.stops", {
    "after-each-generation": python`
      ${CYCLE}

      gc.set_threshold(100)
      gc.disable()
      for generation in (0, 1, 2):
          gc.collect(generation)
          watched = weakref.ref(Cycle())
          kept = [[] for _ in range(5000)]
          assert watched() is not None, generation
          del kept`,
    "after-other-calls": staysOff(BASIC_CALLS),
    "after-newer-calls": { profiles: PYTHON_3, source: staysOff(NEWER_CALLS) },
  }),
  ...inPython("isenabled.reports", {
    "a-bool": {
      profiles: PYTHON_3,
      source: python`
        gc.enable()
        assert gc.isenabled() is True
        gc.disable()
        assert gc.isenabled() is False`,
    },
  }),

  ...inPython("collect.full", {
    "while-enabled": python`
      ${CYCLE}

      gc.enable()
      for survived in range(3):
          held = Cycle()
          watched = weakref.ref(held)
          for _ in range(survived):
              gc.collect()
          del held
          gc.collect()
          assert watched() is None, survived`,
    "long-ring": python`
      ${CYCLE}

      first = last = Cycle()
      for _ in range(10000):
          last.following = Cycle()
          last = last.following
      last.following = first
      watched = weakref.ref(first)
      del first, last
      gc.collect()
      assert watched() is None`,
  }),
  ...inPython("collect.young", {
    "by-keyword": {
      profiles: PYTHON_3,
      source: python`
        ${THREE_AGES}
        gc.collect(generation=0)
        assert young() is None
        assert middle() is not None
        assert old() is not None`,
    },
    "by-keyword-spares-generation-1": {
      profiles: generational(PYTHON_3),
      source: python`
        ${CYCLE}

        gc.set_threshold(100, 1000, 1000)
        held = Cycle()
        survivor = weakref.ref(held)
        kept = [Cycle() for _ in range(350)]
        gc.disable()
        del held
        gc.collect(generation=0)
        assert survivor() is not None`,
    },
  }),
  ...inPython("collect.middle", {
    "by-keyword": {
      profiles: generational(PYTHON_3),
      source: python`
        ${THREE_AGES}
        gc.collect(generation=1)
        assert young() is None
        assert middle() is None
        assert old() is not None`,
    },
  }),
  ...inPython("collect.oldest", {
    "by-keyword": {
      profiles: PYTHON_3,
      source: python`
        ${THREE_AGES}
        gc.collect(generation=2)
        assert young() is None
        assert middle() is None
        assert old() is None`,
    },
  }),
  ...inPython("collect.result", {
    "an-int": python`
      assert type(gc.collect()) is int
      for generation in (0, 1, 2):
          assert type(gc.collect(generation)) is int, generation`,
    "as-many-as-are-saved": python`
      gc.disable()
      gc.set_debug(gc.DEBUG_SAVEALL)
      for generation in (0, 1, 2):
          for size in (0, 1, 1500):
              ring = [[{"tail": []}] for _ in range(size)]
              ring.append(ring)
              del ring
              already_saved = len(gc.garbage)
              found = gc.collect(generation)
              saved = len(gc.garbage) - already_saved
              assert found == saved, (generation, size)`,
  }),
  ...inPython("collect.invalid", {
    "far-out": python`
      def is_refused(generation):
          try:
              gc.collect(generation)
          except ValueError:
              return True
          return False

      for generation in (3, 4, 256, 65536, -1, -2, -3, -256):
          assert is_refused(generation), generation`,
    "by-keyword": {
      profiles: PYTHON_3,
      source: python`
        def is_refused(generation):
            try:
                gc.collect(generation=generation)
            except ValueError:
                return True
            return False

        for generation in (3, -1):
            assert is_refused(generation), generation`,
    },
  }),
];
