import assert from "node:assert/strict";
import { describeEvent } from "./scenario_events.ts";

Deno.test("events are told in Python's terms", () => {
  assert.equal(describeEvent("has false"), "hasattr gives False");
  assert.equal(describeEvent("deref none"), "the weakref gives None");
  assert.equal(describeEvent("get_threshold 700 10 10"), "get_threshold gives (700, 10, 10)");
  assert.equal(describeEvent("get_objects a true"), "get_objects gives a, true");
  assert.equal(describeEvent("get_count raises TypeError"), "get_count raises TypeError");
  assert.equal(describeEvent("warned false"), "exits with no warning");
});
