/** The points on which object models differ. A heap follows one set for its whole life. */
export interface ObjectRules {
  /** A finalizer runs at every death by count, and makes a cycle uncollectable. */
  readonly finalizersAreLegacy: boolean;
  /** Free attributes live in a dict that is an object of its own. */
  readonly keepsAttributesInDict: boolean;
  /** A collection untracks the surviving tuples that hold nothing trackable. */
  readonly untracksTuples: boolean;
  /** It also untracks the young ones before the scan, so that those are never counted. */
  readonly untracksTuplesBeforeScan: boolean;
  /** A tuple of atoms is born untracked. */
  readonly untracksTuplesAtBirth: boolean;
  /** A dict is tracked only from when it holds something trackable, until a full collection. */
  readonly untracksDicts: boolean;
  /** A dict reports each key before its value, string keys included. */
  readonly visitsKeysFirst: boolean;
  /** An allocation's automatic collection runs before the new object is tracked. */
  readonly collectsBeforeTracking: boolean;
  /** A weakref that is itself garbage is cleared, whatever it points to. */
  readonly clearsGarbageWeakrefs: boolean;
  /** Weakrefs without a callback keep working until the finalizers have run. */
  readonly clearsPlainWeakrefsLate: boolean;
  /** One resurrected object keeps all the garbage of that collection. */
  readonly resurrectionKeepsAll: boolean;
  /** Garbage is counted when it is found, before callbacks can free any of it. */
  readonly countsGarbageEarly: boolean;
  /** The depth of CPython's trashcan: deeper deaths wait until the outermost has finished. */
  readonly maxDeathDepth: number;
  /**
   * An instance goes to the trashcan one level sooner, since its finalizer's frame needs a level.
   */
  readonly instancesWaitSooner: boolean;
  /** Count 0 leaves out an untracked tuple, when it is made and when it is freed. */
  readonly countsOnlyTracked: boolean;
}

/** The rules of a heap that no collector has been attached to. */
export const PLAIN_RULES: ObjectRules = {
  finalizersAreLegacy: false,
  keepsAttributesInDict: false,
  untracksTuples: false,
  untracksTuplesBeforeScan: false,
  untracksTuplesAtBirth: false,
  untracksDicts: false,
  visitsKeysFirst: false,
  collectsBeforeTracking: false,
  clearsGarbageWeakrefs: true,
  clearsPlainWeakrefsLate: false,
  resurrectionKeepsAll: false,
  countsGarbageEarly: false,
  maxDeathDepth: 50,
  instancesWaitSooner: false,
  countsOnlyTracked: false,
};
