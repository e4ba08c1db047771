/**
 * A `gc` feature that cases use in order to observe their own claims. `usage` matches the Python of
 * the cases that use the feature. The probes are small cases that fail if the feature is broken.
 */
type Prerequisite = readonly [usage: RegExp, ...probes: string[]];

/** These also match a variable as the argument, since a case may loop over the generations. */
const COLLECT_0 = /gc\.collect\((0|\w+=0|[a-z_]+)\)/;
const COLLECT_1 = /gc\.collect\((1|\w+=1|[a-z_]+)\)/;
const COLLECT_2 = /gc\.collect\((2|\w+=2|[a-z_]+)\)/;
const COLLECT_RESULT = /(assert|[=<+])[^:\n]*gc\.collect\(/;
const AUTOMATIC = /gc\.(set_threshold|enable)\(/;

/**
 * The most basic feature comes first. A probe can be blocked only by an earlier entry, so two
 * probes never blame each other.
 */
export const PREREQUISITES: readonly Prerequisite[] = [
  [/gc\.collect\(\)/, "collect.full/young", "collect.full/old"],
  [/gc\.collect\(/, "collect.reachable/held-indirectly"],
  [
    /gc\.disable\(/,
    "disable.stops/default-thresholds",
    "disable.stops/after-collect",
    "disable.stops/after-two-enables",
  ],
  [COLLECT_2, "collect.oldest/old-and-young"],
  [COLLECT_0, "collect.young/spares-each-older-generation"],
  [COLLECT_RESULT, "collect.result/two-lists", "collect.result/100-lists"],
  [AUTOMATIC, "enable.starts/default-thresholds", "enable.starts/after-collect"],
  [/gc\.isenabled\(/, "isenabled.reports/both-ways"],
  [/gc\.get_threshold\(/, "threshold.get/the-first-two"],
  [/gc\.set_threshold\(/, "threshold.get/after-other-calls"],
  [/gc\.set_threshold\(/, "threshold.trigger/within-2-percent"],
  [COLLECT_0, "collect.young/spares-generation-1"],
  [COLLECT_0, "generations.three/one-step-at-a-time"],
  [COLLECT_1, "collect.middle/three-ages"],
  [/gc\.get_count\(/, "get_count.counts/allocations"],
  [/gc\.get_objects\(/, "get_objects.all/of-every-age", "get_objects.all/each-kind"],
  [/gc\.get_objects\(\w/, "get_objects.generation/each"],
  [/gc\.get_referrers\(/, "get_referrers.direct/each-kind"],
  [/gc\.get_referents\(/, "get_referents.direct/each-kind"],
  [/gc\.is_tracked\(/, "is_tracked.atoms/page-example", "is_tracked.containers/each-kind"],
  [/gc\.get_debug\(/, "debug.flags/combined"],
  [/gc\.set_debug\(/, "debug.flags/replaced"],
  [/gc\.DEBUG_(SAVEALL|LEAK)/, "debug.saveall/saved", "debug.saveall/every-object"],
  [/sys\.stderr\b/, "debug.stderr/as-it-is-at-the-time"],
  [/with_tp_del/, "garbage.legacy/listed"],
  [COLLECT_RESULT, "collect.result/as-many-as-are-saved"],
  [/gc\.callbacks/, "callbacks.phases/every-time", "callbacks.phases/automatic"],
  [/gc\.get_stats\(/, "get_stats.shape/a-list-of-three"],
  [/gc\.freeze\(/, "freeze.ignored/of-every-age"],
  [/gc\.unfreeze\(/, "freeze.unfreeze/collected-again"],
];
