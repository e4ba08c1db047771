// Real programs on the loopback address, each with a planted leak and without.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync } from "node:fs";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { scratch } from "../../packages/conformance/testing/program.ts";
import type { Verdict } from "../../packages/debug/recording/verdict.ts";
import { debug, script } from "../pythons/commands.ts";
import { inRepository } from "../repository.ts";
import { pythonWith } from "./dump_pythons.ts";

const SNAPSHOTS = 7;
const python = pythonWith("flask", "aiohttp", "pytest", "gunicorn");

const PROGRAMS = {
  "gunicorn with Flask": {
    command: ["gunicorn", "--workers", "2", "--bind", "127.0.0.1:0", "flask_app:app"],
    isServer: true,
    processes: 3,
    leaking: 2,
    holder: /work\.AUDIT_LOG\[\*\]/,
  },
  "aiohttp": {
    command: [python, "aiohttp_app.py"],
    isServer: true,
    processes: 1,
    leaking: 1,
    holder: /read_events:history>?\[\*\]/,
  },
  "pytest": {
    command: [python, "-m", "pytest", "-q", "suite.py"],
    isServer: false,
    processes: 1,
    leaking: 1,
    holder: /work\.AUDIT_LOG\[\*\]/,
  },
  "a multiprocessing pool": {
    command: [python, "pool.py"],
    isServer: false,
    processes: 3,
    leaking: 2,
    holder: /work\.AUDIT_LOG\[\*\]/,
  },
};

/** How many processes have taken enough snapshots. */
function ready(out: string): number {
  if (!existsSync(out)) return 0;
  return readdirSync(out).filter((name) =>
    /^\d/.test(name) && readdirSync(`${out}/${name}`).some((file) => parseInt(file) >= SNAPSHOTS)
  ).length;
}

for (const [name, { command, isServer, processes, leaking, holder }] of Object.entries(PROGRAMS)) {
  // pytest keeps a report of every test, so it has no version without growth.
  for (const leaks of name === "pytest" ? [true] : [true, false]) {
    Deno.test(`${name}: ${leaks ? "the planted leak is named first" : "no leak, no finding"}`, async () => {
      using folder = scratch();
      const [cwd, out] = [folder.path("app"), folder.path("heaps")];
      cpSync(inRepository("packages/debug/testing/servers"), cwd, { recursive: true });
      const [deno, ...args] = script("packages/debug/main.ts", "run", "--out", out, "--every", "1");
      const child = spawn(deno!, [...args, "--", ...command], {
        cwd,
        env: { ...process.env, ...leaks ? { LEAK: "1" } : {} },
        stdio: ["ignore", "ignore", "pipe"],
      });
      let stderr = "";
      child.stderr.on("data", (chunk) => stderr += chunk);
      const closed = once(child, "close");
      try {
        const deadline = Date.now() + 120_000;
        for (let request = 0; ready(out) < processes; await delay(5)) {
          assert.ok(Date.now() < deadline && child.exitCode === null, stderr);
          const url = /Listening at: (http:\/\/127\.0\.0\.1:\d+) /.exec(stderr)?.[1];
          if (!url) continue;
          // Several at once, so that every worker gets some.
          await Promise.all([1, 2, 3].map(async () => (await fetch(`${url}/${request++}`)).text()));
        }
      } finally {
        if (isServer) process.kill(child.pid!, "SIGTERM");
        else folder.write("app/stop", "");
        await closed;
      }
      assert.equal(child.exitCode, 0, stderr);

      const { status, stdout } = await debug("leaks", out, "--json");
      const verdicts: Verdict[] = JSON.parse(stdout).processes;
      assert.equal(verdicts.filter(({ isJudged }) => isJudged).length, processes, stderr);
      const firsts = verdicts.flatMap((verdict) => verdict.leaks.slice(0, 1));
      assert.deepEqual([status, firsts.length], leaks ? [1, leaking] : [0, 0], stderr);
      for (const { pattern } of firsts) assert.match(pattern!, holder);
      assert.match(
        stderr,
        leaks ? new RegExp(`held like\\n.*${holder.source}`) : /No leak was found/,
      );
    });
  }
}
