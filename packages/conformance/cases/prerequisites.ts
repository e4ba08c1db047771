/** Something that cases rely on in order to observe their own claims. */
export interface Prerequisite {
  /** Matches the Python of the cases that rely on it. */
  readonly sign: RegExp;
  /** Small cases that fail if it is broken. */
  readonly witnesses: readonly string[];
}

function prerequisite(sign: RegExp, ...witnesses: string[]): Prerequisite {
  return { sign, witnesses };
}

/** A loop over the generations passes a variable. */
const COLLECT_0 = /gc\.collect\((0|\w+=0|[a-z_]+)\)/;
const COLLECT_1 = /gc\.collect\((1|\w+=1|[a-z_]+)\)/;
const COLLECT_2 = /gc\.collect\((2|\w+=2|[a-z_]+)\)/;
const COLLECT_RESULT = /(assert|[=<+])[^:\n]*gc\.collect\(/;
const AUTOMATIC = /gc\.(set_threshold|enable)\(/;

/** The most basic first. A witness relies only on those before its own, so blame has no circle. */
export const PREREQUISITES: readonly Prerequisite[] = [
  prerequisite(/gc\.collect\(\)/, "collect.full/young", "collect.full/old"),
  prerequisite(/gc\.collect\(/, "collect.reachable/held-indirectly"),
  prerequisite(
    /gc\.disable\(/,
    "disable.stops/default-thresholds",
    "disable.stops/after-collect",
    "disable.stops/after-two-enables",
  ),
  prerequisite(COLLECT_2, "collect.oldest/old-and-young"),
  prerequisite(COLLECT_0, "collect.young/spares-each-older-generation"),
  prerequisite(COLLECT_RESULT, "collect.result/two-lists", "collect.result/100-lists"),
  prerequisite(AUTOMATIC, "enable.starts/default-thresholds", "enable.starts/after-collect"),
  prerequisite(/gc\.isenabled\(/, "isenabled.reports/both-ways"),
  prerequisite(/gc\.get_threshold\(/, "threshold.get/the-first-two"),
  prerequisite(/gc\.set_threshold\(/, "threshold.get/after-other-calls"),
  prerequisite(/gc\.set_threshold\(/, "threshold.trigger/within-2-percent"),
  prerequisite(COLLECT_0, "collect.young/spares-generation-1"),
  prerequisite(COLLECT_0, "generations.three/one-step-at-a-time"),
  prerequisite(COLLECT_1, "collect.middle/three-ages"),
  prerequisite(/gc\.get_count\(/, "get_count.counts/allocations"),
  prerequisite(/gc\.get_objects\(/, "get_objects.all/of-every-age", "get_objects.all/each-kind"),
  prerequisite(/gc\.get_objects\(\w/, "get_objects.generation/each"),
  prerequisite(/gc\.get_referrers\(/, "get_referrers.direct/each-kind"),
  prerequisite(/gc\.get_referents\(/, "get_referents.direct/each-kind"),
  prerequisite(
    /gc\.is_tracked\(/,
    "is_tracked.atoms/page-example",
    "is_tracked.containers/each-kind",
  ),
  prerequisite(/gc\.get_debug\(/, "debug.flags/combined"),
  prerequisite(/gc\.set_debug\(/, "debug.flags/replaced"),
  prerequisite(/gc\.DEBUG_(SAVEALL|LEAK)/, "debug.saveall/saved", "debug.saveall/every-object"),
  prerequisite(/sys\.stderr\b/, "debug.stderr/as-it-is-at-the-time"),
  prerequisite(/with_tp_del/, "garbage.legacy/listed"),
  prerequisite(COLLECT_RESULT, "collect.result/as-many-as-are-saved"),
  prerequisite(/gc\.callbacks/, "callbacks.phases/every-time", "callbacks.phases/automatic"),
  prerequisite(
    /gc\.get_stats\(/,
    "get_stats.shape/a-list-of-three",
  ),
  prerequisite(/gc\.freeze\(/, "freeze.ignored/of-every-age"),
  prerequisite(/gc\.unfreeze\(/, "freeze.unfreeze/collected-again"),
];
