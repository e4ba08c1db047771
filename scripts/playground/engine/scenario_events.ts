// This module words the events of a scenario's trace for someone who reads it as Python.

const CONSTANTS = new Map([["true", "True"], ["false", "False"], ["none", "None"]]);
/** The Python listing does not show these steps by name, so an event calls them something else. */
const SUBJECTS = new Map([
  ["has", "hasattr"],
  ["deref", "the weakref"],
  ["garbage", "gc.garbage"],
  ["collect_times", "the sum"],
  ["churn", "most_unfreed"],
  ["refcount", "the count"],
  ["constant", "the constant"],
  ["debug_is", "the comparison"],
  ["lists_itself", "the search"],
  ["stats_keys", "sorted"],
]);
/** The results of these steps are names of objects, so `true` is not turned into `True`. */
const LISTINGS = ["get_objects", "get_referrers", "get_referents", "garbage", "finalized"];

export function describeEvent(event: string): string {
  const [word, ...words] = event.split(" ") as [string, ...string[]];
  const rest = words.join(" ");
  switch (word) {
    case "finalize":
      return `${rest}.__del__ runs`;
    case "callback":
      return `the callback of ${rest} runs`;
    case "gc_callback": {
      const [phase, generation, collected, uncollectable] = words.slice(-4);
      return `${words.slice(0, -4).join(" ")} is told "${phase}": generation ${generation}, ` +
        `${collected} collected, ${uncollectable} uncollectable`;
    }
    case "keys":
      return `the callback's info has ${words.join(", ")}`;
    case "stderr":
      return `prints ${rest}`;
    case "printed":
      return rest === "true" ? "something was printed" : "nothing was printed";
    case "unraisable":
      return "an exception is ignored";
    case "audit":
      return `audit event ${rest}`;
    case "warned":
      return rest === "true" ? "exits with a warning" : "exits with no warning";
    case "warning":
      return `warns ${rest}`;
    case "listed":
      return rest === "true" ? "prints what is in gc.garbage" : "prints no list of gc.garbage";
  }
  if (words[0] === "raises") return event;
  if (rest === "ok") return `${word} succeeds`;
  return `${SUBJECTS.get(word) ?? word} gives ${resultOf(word, words)}`;
}

function resultOf(word: string, words: readonly string[]): string {
  if (LISTINGS.includes(word)) return words.join(", ") || "no named object";
  if (word === "get_stats") {
    return [0, 1, 2].map((generation) => {
      const [collections, collected, uncollectable] = words.slice(3 * generation);
      return `generation ${generation}: collections ${collections}, collected ${collected}, ` +
        `uncollectable ${uncollectable}`;
    }).join("; ");
  }
  if (word === "get_count" || word === "get_threshold") return `(${words.join(", ")})`;
  const text = words.join(word === "stats_keys" ? ", " : " ");
  return CONSTANTS.get(text) ?? text;
}
