// Gives the answers that the release's example target gave, and only to the same requests.

import assert from "node:assert/strict";
import process from "node:process";
import { createInterface } from "node:readline";
import { releasedLines } from "./release.ts";

const requests = releasedLines("files/requests.jsonl");
const responses = releasedLines("files/responses.jsonl");

for await (const line of createInterface({ input: process.stdin })) {
  assert.deepEqual(JSON.parse(line), JSON.parse(requests.shift()!));
  console.log(responses.shift());
}
