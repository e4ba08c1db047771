import assert from "node:assert/strict";
import { outcomeOf, tally, type Verdict } from "./outcomes.ts";

const leaking = { finding: /^held .*CACHE/, modules: [] };
const healthy = { modules: [] };

/** The right holder is always rising in the first process, which does not count as naming it. */
function verdict(answer: Verdict["answer"], ...patterns: string[]): Verdict {
  const leaks = patterns.map((pattern) => ({ kind: "held", pattern }));
  const rising = [{ kind: "held", pattern: "CACHE" }];
  return { answer, processes: [{ leaks: [], rising }, { leaks, rising: [] }] };
}

Deno.test("each answer is counted under its program's truth and its machine", () => {
  const quiet = [
    outcomeOf(leaking, verdict("leak", "app.OTHER[*]", "app.CACHE[*]")),
    outcomeOf(leaking, verdict("leak", "app.CACHE[*]")),
    outcomeOf(leaking, verdict("leak", "app.OTHER[*]")),
    outcomeOf(leaking, verdict("unknown")),
    outcomeOf(healthy, verdict("no-leak")),
  ];
  const busy = [
    outcomeOf(leaking, verdict("no-leak")),
    outcomeOf(healthy, verdict("unknown")),
    outcomeOf(healthy, verdict("leak", "app.CACHE[*]")),
  ];
  const results = [
    ...quiet.map((outcome) => ({ machine: "quiet" as const, outcome })),
    ...busy.map((outcome) => ({ machine: "busy" as const, outcome })),
  ];
  assert.deepEqual(tally(results), [
    ["Runs, model-labelled", "A quiet machine", "A busy machine"],
    ["Leaking: named", "2 of 4", "0 of 1"],
    ["Leaking: called a leak, but not named", "1 of 4", "0 of 1"],
    ["Leaking: cannot tell", "1 of 4", "0 of 1"],
    ['Leaking: "No leak" (a miss)', "0 of 4", "1 of 1"],
    ["Healthy: no leak", "1 of 1", "0 of 2"],
    ["Healthy: cannot tell", "0 of 1", "1 of 2"],
    ["Healthy: false alarm", "0 of 1", "1 of 2"],
  ]);
});
