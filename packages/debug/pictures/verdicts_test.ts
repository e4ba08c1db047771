import assert from "node:assert/strict";
import type { Verdict } from "../recording/verdict.ts";
import { asPlainText } from "./sections.ts";
import { recordingSection } from "./verdicts.ts";

function shortLived(pid: number): Verdict {
  return {
    ...{ pid, parent: 1, command: ["python", "job.py"], started: 0, seconds: 1, snapshots: 1 },
    ...{
      isJudged: false,
      leaks: [],
      levelled: [],
      explained: [],
      collections: [],
      stops: [],
      notes: [],
    },
    lost: pid === 12 ? ["the disk is nearly full"] : [],
  };
}

Deno.test("each process without a verdict takes one line, which has its losses", () => {
  const lines = (pids: number[]) =>
    asPlainText(recordingSection(pids.map(shortLived), [], 10)).split("\n");
  assert.equal(lines([11, 12, 13]).length, lines([11, 12]).length + 1);
  assert.match(lines([11, 12]).join("\n"), /^process 12 .*job\.py.*the disk is nearly full/m);
});
