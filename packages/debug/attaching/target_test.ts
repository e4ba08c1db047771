import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { examine } from "./target.ts";

const ignore = process.platform !== "linux";

Deno.test("our own process and a missing one are refused (on Linux)", { ignore }, () => {
  assert.throws(() => examine(process.pid), /is this command itself/);
  // Linux's pids end at 2^22.
  assert.throws(() => examine(2 ** 22 + 1), /there is no process 4194305/);
});

Deno.test("a program that is not Python is refused by name (on Linux)", { ignore }, async () => {
  const child = spawn("sh", ["-c", "echo; read line"]);
  try {
    await once(child.stdout, "data");
    assert.throws(() => examine(child.pid!), /is not Python, but "\/.+"/);
  } finally {
    child.stdin.end();
    await once(child, "close");
  }
});
