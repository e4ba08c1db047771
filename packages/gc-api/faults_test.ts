// `deno task test:soak` runs this for over a million operations.

import fc from "fast-check";
import { profiles } from "./mod.ts";
import { Chaos } from "./testing/chaos.ts";

const RUNS = Deno.env.get("SOAK") ? 400 : 15;

let operations = 0;

for (const [seed, profile] of profiles.entries()) {
  Deno.test(`${profile}: the heap stays sound whatever its hooks do`, () => {
    const tapes = fc.noBias(fc.array(fc.nat(2 ** 20), { maxLength: 3000, size: "max" }));
    fc.assert(
      fc.property(tapes, (tape) => {
        const chaos = new Chaos(profile, tape);
        chaos.run();
        operations += chaos.operations;
      }),
      { seed, numRuns: RUNS, endOnFailure: true },
    );
  });
}

addEventListener("unload", () => console.log(`${operations} operations in all`));
