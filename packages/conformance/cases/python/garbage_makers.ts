// Python that makes garbage, for the cases that count it or print it.

import { python } from "./define.ts";

export const DROP_CYCLES = python`
  def drop_cycles(count):
      for _ in range(count):
          cycle = []
          cycle.append(cycle)`;

/** What is kept alive fills the young generation, whatever frees the dead. */
export const COLLECT_AUTOMATICALLY = python`
  def collect_automatically():
      gc.set_threshold(100)
      gc.enable()
      return [[] for _ in range(10000)]`;

/** Its cycles are broken at the end, or they would come back in every later collection. */
export const WITH_UNCOLLECTABLE = python`
  import contextlib
  import weakref
  from _testcapi import with_tp_del

  @with_tp_del
  class Legacy:
      __slots__ = ("cycle", "__weakref__")

      def __init__(self):
          self.cycle = self

      def __tp_del__(self):
          pass

  @contextlib.contextmanager
  def uncollectable(count):
      made = weakref.WeakSet(Legacy() for _ in range(count))
      try:
          yield
      finally:
          for each in list(made):
              each.cycle = None`;
