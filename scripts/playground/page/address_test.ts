import assert from "node:assert/strict";
import { JOBS } from "../engine/jobs.ts";
import { play } from "../engine/play.ts";
import { VERSION_1_LINK, VERSION_2_LINK } from "../testing/links.ts";
import { addressOf, parseAddress } from "./address.ts";
import { needsHistoryEntry, OPENING, type State } from "./state.ts";

const CATALOGUE = JOBS.catalogue(null);

Deno.test("a link of version 1 opens its scenario at its step, and is written back unchanged", () => {
  const { state, warnings } = parseAddress(VERSION_1_LINK, CATALOGUE);
  assert.deepEqual([warnings, state.profiles, state.step], [[], ["2.7", "3.13"], 10]);
  const { steps, diagnostics } = play(state);
  assert.deepEqual([steps.length, diagnostics], [12, []]);
  assert.equal(addressOf(state), VERSION_1_LINK);
});

Deno.test("a link of version 2 opens its code, and is written back unchanged", () => {
  const { state, warnings } = parseAddress(VERSION_2_LINK, CATALOGUE);
  assert.deepEqual([warnings, state.program], [[], { source: 'a = ["é & #"]\nprint(a)\n' }]);
  assert.equal(addressOf(state), VERSION_2_LINK);
});

Deno.test("a link that is cut short or altered says that it is damaged", () => {
  const cut = [...VERSION_2_LINK].map((_, end) => VERSION_2_LINK.slice(0, end)).slice("#v=".length);
  const altered = [VERSION_2_LINK.replace("print", "len"), VERSION_2_LINK.replace("v=2", "v=x")];
  for (const link of [...cut, ...altered, VERSION_1_LINK.slice(0, -5)]) {
    const { state, warnings } = parseAddress(link, CATALOGUE);
    assert.equal(state.program, OPENING.program, link);
    assert.match(warnings[0]!, /damaged, or the link was cut short/);
  }
});

Deno.test("a link of a newer version says so", () => {
  const { state, warnings } = parseAddress(VERSION_2_LINK.replace("v=2", "v=3"), CATALOGUE);
  assert.equal(state, OPENING);
  assert.match(warnings.join(), /newer playground: its format is version 3/);
});

Deno.test("a scenario's thresholds must be three integers", () => {
  const warningsFor = (thresholds: unknown): readonly string[] => {
    const program = JSON.stringify({ thresholds, steps: [["list", "a"]] });
    return parseAddress(`#${new URLSearchParams({ program })}`, CATALOGUE).warnings;
  };
  assert.deepEqual(warningsFor([5, 0, -1]), []);
  for (const wrong of [null, "abc", [1, 2], [1, 2, "3"], [1, 2, 0.5], [1, 2, 2 ** 31]]) {
    assert.match(warningsFor(wrong)[0]!, /damaged/);
  }
});

Deno.test("the first edit of an example gets an entry in the history, and further edits do not", () => {
  const typed = (source: string): State => ({ ...OPENING, program: { source } });
  assert.ok(needsHistoryEntry(OPENING, typed("a")));
  assert.ok(!needsHistoryEntry(typed("a"), typed("ab")));
  assert.ok(needsHistoryEntry(typed("ab"), OPENING));
});
