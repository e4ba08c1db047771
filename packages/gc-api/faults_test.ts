// `deno task test:soak` runs this for over a million operations.

import fc from "fast-check";
import { profiles } from "./mod.ts";
import { Chaos } from "./testing/chaos.ts";

const RUNS = Deno.env.get("SOAK") ? 400 : 15;

let operations = 0;

for (const [seed, profile] of profiles.entries()) {
  Deno.test(`${profile}: the heap stays sound whatever its hooks do`, async () => {
    const tapes = fc.noBias(fc.array(fc.nat(2 ** 20), { maxLength: 3000, size: "max" }));
    await fc.assert(
      fc.asyncProperty(tapes, async (tape) => {
        const chaos = new Chaos(profile, tape);
        await chaos.run();
        operations += chaos.operations;
      }),
      { seed, numRuns: RUNS, endOnFailure: true },
    );
  });
}

addEventListener("unload", () => console.log(`${operations} operations in all`));
