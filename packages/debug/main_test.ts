import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const FILE = here("testing/snapshot_v1.pygc");

function debug(...args: string[]): [status: number | null, output: string] {
  const { status, stdout, stderr } = spawnSync(Deno.execPath(), [
    "run",
    "-A",
    here("main.ts"),
    ...args,
  ], { encoding: "utf8" });
  return [status, stdout + stderr];
}

Deno.test("each command prints its result and exits with the documented code", () => {
  const runs: [string[], number, RegExp][] = [
    [
      ["why", FILE, "--type", "Session"],
      0,
      /1 alive, 1 held only by dead cycles.*1 {2}__main__.CACHE\['k'\] -> Session\n$/s,
    ],
    [
      ["why", FILE, "--address", "0x10c0", "--json"],
      0,
      /"path": "__main__.CACHE\['k'\] -> Session"/,
    ],
    [["cycles", FILE], 1, /Unreachable objects: 2.*1 Session, 1 list {2}Session.peer -> list/s],
    [["top", FILE], 0, /6 objects, 616 B.*504 B {2}__main__ -> module/s],
    [["diff", FILE, FILE], 0, /Nothing grew/],
    [["graph", FILE, "--type", "Session", "--format", "svg"], 0, /<svg/],
    [["why", FILE, "--type", "session"], 2, /no object of type "session". Types like it: Session/],
    [["why", FILE], 2, /give --type or --address/],
    [["top", here("deno.json")], 2, /not a pygc snapshot/],
    [["top", here("missing")], 2, /cannot read .*missing/],
    [["top", FILE, "--limit", "0"], 2, /whole number from 1/],
    [["export", FILE, "--out", FILE], 2, /would replace the input/],
  ];
  for (const [args, status, pattern] of runs) {
    const [actual, output] = debug(...args);
    assert.match(output, pattern);
    assert.equal(actual, status, args.join(" "));
  }
});
