// The pause benchmark at a sixteenth of its size and threshold 0, by counts and not by the clock.

import assert from "node:assert/strict";
import { countWork, PAUSE_WORKLOADS } from "./pause_workloads.ts";

for (const name of ["rings", "tree"]) {
  Deno.test(`${name}: 3.13 has a tenth of 3.12's longest pause, within twice its garbage and work`, () => {
    const [whole, incremental] = (["3.12", "3.13"] as const).map((profile) =>
      countWork(profile, PAUSE_WORKLOADS[name]!, 2 ** 16, 1 / 16)
    );
    const figures = JSON.stringify({ whole, incremental });
    assert.ok(incremental!.most <= whole!.most / 10, figures);
    assert.ok(incremental!.peakDead <= whole!.peakDead * 2, figures);
    assert.ok(incremental!.total <= whole!.total * 2, figures);
  });
}
