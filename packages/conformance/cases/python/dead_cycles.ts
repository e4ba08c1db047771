// Python that the cases about collecting and scheduling share.

import { python } from "./define.ts";

export const CYCLE = python`
  import weakref

  class Cycle(object):
      def __init__(self):
          self.itself = self`;

/**
 * The bound is enough to fill a large nursery. The weakref is read in the loop's body: from 3.12 a
 * pending collection could run just after a read in its condition, which holds the cycle alive.
 */
export const DIES_UNASKED = python`
  def dies_unasked(watched):
      kept = []
      while len(kept) < 200000:
          if watched() is None:
              return True
          kept.append([None] * 60)
      return False`;
