import assert from "node:assert/strict";
import fc from "fast-check";
import { InputError } from "../input_error.ts";
import { cases, pygcAdapter, runScenario } from "../mod.ts";
import { parseScenarios } from "./parse.ts";

const SMALL = cases.filter(({ steps }) => !/cycles|churn|collect_times/.test(`${steps}`));

Deno.test("a mutated scenario is either refused with its location, or runs safely", () => {
  const part = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom("a", "l", "store", "__proto__", 0, 2, null),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), part), { maxLength: 2 });
  fc.assert(
    fc.property(
      fc.constantFrom(...SMALL),
      edits,
      fc.option(fc.nat(), { freq: 2 }),
      ({ id, steps }, edits, cut) => {
        const mutated: unknown[][] = JSON.parse(JSON.stringify(steps));
        for (const [step, at, value] of edits) mutated[step % mutated.length]![at] = value;
        const text = JSON.stringify({ id, steps: mutated });
        try {
          const input = cut === null ? text : text.slice(0, cut % text.length);
          for (const { scenario } of parseScenarios(input, "f")) {
            assert.doesNotMatch(
              runScenario(pygcAdapter("3.12"), scenario).stopped ?? "",
              /TypeError: Cannot|HeapError|AfterFree|OverRelease/,
            );
          }
        } catch (error) {
          assert.ok(error instanceof InputError && error.message.startsWith("f:1: "), `${error}`);
        }
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});

Deno.test("a deeply nested step is refused", () => {
  const text = `{"id":"x","steps":[["list",${"[".repeat(100_000)}${"]".repeat(100_000)}]]}`;
  assert.throws(() => parseScenarios(text, "f"), InputError);
});
