// The summary of each known difference. This table does not say which profiles differ: running an
// entry's case decides whether the entry is listed, and which profile gets which half of the
// sentence.

export interface Wording {
  /** The id of the difference. It never changes. */
  readonly id: string;
  /** The id of the case that shows the difference. */
  readonly shownBy: string;
  /** Describes a profile that passes the case. */
  readonly passing: string;
  /** Describes a profile that fails the case. */
  readonly failing: string;
  /** Other cases or claims that differ for the same reason, and so are not listed separately. */
  readonly explains?: readonly string[];
  /** An incremental profile's result depends on which objects pygc puts in an increment. */
  readonly dependsOnIncrements?: true;
}

/** The entries are in output order. An entry must come before any case that it `explains`. */
export const WORDINGS: readonly Wording[] = [{
  id: "collect-argument",
  shownBy: "collect.no-argument/refused",
  passing: "gc.collect() takes no argument",
  failing: "it takes a generation",
  explains: ["collect.invalid", "collect.types", "collect.nested"],
}, {
  id: "get-objects-argument",
  shownBy: "get_objects.arguments/none",
  passing: "gc.get_objects() takes no argument",
  failing: "it takes a generation",
  explains: ["get_objects.arguments", "get_objects.generation"],
}, {
  id: "stats-keys",
  shownBy: "get_stats.keys/five",
  passing: "gc.get_stats() and the callbacks' info have the keys candidates and duration",
  failing: "they do not",
  explains: ["get_stats.keys"],
}, {
  id: "third-threshold",
  shownBy: "threshold.get/all-three",
  passing: "gc.set_threshold() sets three thresholds",
  failing: "the third is ignored, and reads as 0",
  explains: ["threshold.get", "threshold.arguments"],
}, {
  id: "generations",
  shownBy: "generations.listed/two",
  passing: "an object is old (generation 2) once it has survived one collection",
  failing: "it passes through generation 1 first",
  explains: [
    "generations.listed",
    "generations.two",
    "get_objects.generation",
    "get_objects.young-and-old",
  ],
}, {
  id: "automatic-increments",
  shownBy: "increment.threshold2/no-full-collection",
  passing: "automatic collections free old garbage a part at a time",
  failing: "they take whole generations, and one full collection frees it all",
  explains: [
    "increment",
    "generations.three",
    "threshold.middle",
    "threshold.oldest",
    "threshold.plain-count",
    "threshold.quarter",
    "get_stats.collections/automatic",
    "callbacks.phases/automatic",
  ],
  dependsOnIncrements: true,
}, {
  // This fallback is for 2.2, whose collect() cannot age objects by one generation.
  id: "automatic-increments",
  shownBy: "threshold.middle/neither-sooner-nor-later",
  passing: "automatic collections leave survivors alone until threshold1 is passed",
  failing: "each takes a part of them",
  explains: ["increment", "threshold.middle", "threshold.oldest"],
  dependsOnIncrements: true,
}, {
  id: "collect-one",
  shownBy: "collect.increment/not-all-the-old",
  passing: "gc.collect(1) takes the young objects and only a part of the older ones",
  failing: "it takes all of generations 0 and 1",
  explains: [
    "collect.increment",
    "collect.middle",
    "collect.figures/5000-survivors",
    "get_count.counts/collections",
    "get_count.figures/collections",
  ],
  dependsOnIncrements: true,
}, {
  id: "full-collections",
  shownBy: "threshold.plain-count/large-old-generation",
  passing: "an automatic full collection does not wait for the old objects to grow in number",
  failing: "it waits until they have grown by a quarter",
  explains: ["threshold.quarter"],
}, {
  id: "automatic-timing",
  shownBy: "threshold.timing/newcomer-stays-young",
  passing: "the object whose allocation starts a collection is left out of it, and stays young",
  failing: "the collection comes just after, so the object is in it, and moves up a generation",
  explains: ["threshold.timing"],
}, {
  id: "del-in-a-cycle",
  shownBy: "garbage.del-is-collected/two-finalizers",
  passing: "a cycle with __del__ is finalized and freed",
  failing: "it is never finalized, and goes to gc.garbage",
  explains: [
    "garbage.del-is-uncollectable",
    "collect.full/finalizer",
    "collect.result/with-del",
    "collect.figures/with-del",
    "collect.nested",
    "finalizer",
    "weakref.order",
    "weakref.in-finalizer",
    "weakref.from-finalizer",
  ],
}, {
  id: "resurrection",
  shownBy: "finalizer.resurrection/all",
  passing: "a __del__ that resurrects its object keeps all of that collection's garbage alive",
  failing: "it keeps only what that object reaches",
  explains: ["finalizer.resurrection"],
}, {
  id: "del-and-callbacks",
  shownBy: "death.hooks/finalizer-first",
  passing: "an object that loses its last reference runs __del__ before its weakref callbacks",
  failing: "the callbacks come first",
  explains: ["death.hooks"],
}, {
  id: "weakref-in-del",
  shownBy: "weakref.in-finalizer/plain-alive",
  passing: "a weakref with no callback still works while a dead cycle's __del__ runs",
  failing: "it already gives None",
  explains: ["weakref.in-finalizer"],
}, {
  id: "weakref-from-del",
  shownBy: "weakref.from-finalizer/silent",
  passing: "a weakref that a dead cycle's __del__ makes to itself dies without its callback",
  failing: "the callback runs (though not in late patch releases of 3.13 and 3.14)",
  explains: ["weakref.from-finalizer"],
}, {
  id: "garbage-weakref",
  shownBy: "weakref.garbage/older-target",
  passing: "a weakref that is garbage itself never calls back",
  failing: "it can, if its target is outside the collection and dies with the garbage",
  explains: ["weakref.garbage"],
}, {
  id: "attribute-dict",
  shownBy: "collect.attribute-dict/separate",
  passing: "an instance's attributes are in a dict that gc.collect() counts as another object",
  failing: "the instance counts as one",
  explains: ["collect.attribute-dict"],
}, {
  id: "dict-tracking",
  shownBy: "is_tracked.atomic-dict/page-example",
  passing: "a dict that holds only atoms, such as numbers and None, starts untracked",
  failing: "every dict is tracked",
  explains: ["is_tracked.dicts"],
}, {
  // This fallback is for 2.2, which has no is_tracked.
  id: "dict-tracking",
  shownBy: "is_tracked.dicts/uncounted-while-untracked",
  passing: "a dict that holds only atoms is untracked, so gc.collect() does not count it",
  failing: "every dict is tracked",
  explains: ["debug.saveall/every-object"],
}, {
  id: "tuple-untracking",
  shownBy: "is_tracked.tuples/uncounted-after-a-collection",
  passing: "a tuple of atoms is untracked by the time it has survived a collection",
  failing: "it stays tracked, and gc.collect() counts it",
}, {
  id: "tuple-tracking",
  shownBy: "is_tracked.tuples/at-birth",
  passing: "a tuple of atoms, such as numbers and None, is never tracked",
  failing: "it is tracked until its first collection",
  explains: ["is_tracked.tuples/by-a-collection"],
}, {
  id: "tuple-count",
  shownBy: "is_tracked.tuples/counted-although-untracked",
  passing: "a new tuple of atoms counts toward the next automatic collection",
  failing: "it does not",
  explains: ["is_tracked.tuples/uncounted-while-untracked"],
}, {
  id: "dead-tuples",
  shownBy: "is_tracked.tuples/dead-before-the-scan",
  passing: "gc.collect() does not count a dead young tuple that holds only untracked objects",
  failing: "it does",
  explains: ["is_tracked.tuples/dead-and-counted"],
}, {
  id: "deep-deaths",
  shownBy: "death.order/in-order-beyond-a-depth-of-50",
  passing: "a chain over 50 objects deep is freed in the same order as a short one",
  failing: "what lies deeper is put off, so __del__ methods run in another order",
  explains: ["death.order"],
}, {
  id: "deep-instances",
  shownBy: "death.order/objects-wait-beyond-a-depth-of-49",
  passing: "freeing a deep chain puts off the instances beyond a depth of 49",
  failing: "it puts off those beyond 50",
  explains: ["death.order"],
}, {
  id: "shutdown-warning",
  shownBy: "garbage.shutdown-details/saved-earlier",
  passing: "exiting with objects in gc.garbage gives a ResourceWarning",
  failing: "it is silent",
  explains: ["garbage.shutdown", "garbage.shutdown-details"],
}, {
  id: "audit-events",
  shownBy: "audit.no-generation/minus-one",
  passing: "gc.get_objects(), get_referrers() and get_referents() raise audit events",
  failing: "there are no audit hooks",
  explains: ["audit"],
}, {
  id: "debug-filters",
  shownBy: "debug.output/nothing-found",
  passing: "DEBUG_COLLECTABLE is enough to print what a collection finds",
  failing: "it needs DEBUG_OBJECTS or DEBUG_INSTANCES too",
  explains: [
    "debug.stats",
    "debug.collectable",
    "debug.uncollectable",
    "debug.leak",
    "debug.output",
  ],
}, {
  id: "debug-stats-order",
  shownBy: "debug.output/before-the-callbacks-stop",
  passing: 'DEBUG_STATS prints its last line before the "stop" callbacks',
  failing: "it prints that line after them",
}, {
  id: "weakref-type-name",
  shownBy: "debug.weakref-type/collectable",
  passing: 'debug output names the type of a weakref "weakref.ReferenceType"',
  failing: 'the name is "weakref"',
}];
