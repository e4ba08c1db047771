// Starts programs for the checks of `attach`, and asserts that they are unharmed afterwards.

import assert from "node:assert/strict";
import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { readSnapshot, why } from "@pygc/debug";
import { statusOf } from "../recording/processes.ts";
import { run, script } from "../../../scripts/pythons/commands.ts";

const PRELUDE = `
import os, signal, sys, threading, time
class Session: pass
CACHE = {"k": Session()}
def state():
    return set(sys.modules), set(globals()), set(os.listdir("/proc/self/fd")), {os.getcwd()}
def serve(work):
    before = state()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        print("ready", flush=True)
        work()
    finally:
        print("same" if state() == before else [a ^ b for a, b in zip(state(), before)], flush=True)
`;

/** Each program defines `work`, which runs until SIGTERM. */
export const WORK = {
  // A register that the detour failed to restore would show as a wrong sum.
  busy: `
def work():
    while True: assert sum(i * 0.5 for i in range(1000)) == 249750.0`,
  sleeping: `
def work():
    while True: time.sleep(0.05)`,
  asyncio: `
import asyncio
loop = asyncio.new_event_loop()
def tick(): loop.call_later(0.05, tick)
tick()
def work():
    loop.run_forever()
__import__("atexit").register(loop.close)`,
  threads: `
def churn():
    while True: [{} for _ in range(1000)]; time.sleep(0.001)
for _ in range(3): threading.Thread(target=churn, daemon=True).start()
def work():
    while True: time.sleep(0.05)`,
  blocked: `
def work():
    while True: print(os.read(0, 99).decode(), flush=True); time.sleep(0.2); print("on", flush=True)`,
};

export async function start(python: string, work: string, options: SpawnOptions = {}) {
  const child = spawn(python, ["-W", "error", "-c", `${PRELUDE}${work}\nserve(work)`], {
    cwd: "/",
    ...options,
  });
  const closed = once(child, "close");
  const lines = createInterface(child.stdout!)[Symbol.asyncIterator]();
  const line = async () => (await lines.next()).value;
  let stderr = "";
  child.stderr!.on("data", (text) => stderr += text);
  assert.equal(await line(), "ready", stderr);
  return {
    pid: child.pid!,
    /** Unblocks the blocked program for one iteration. */
    async wake() {
      child.stdin!.write("hello");
      assert.deepEqual([await line(), await line()], ["hello", "on"], stderr);
    },
    async assertUnharmed() {
      assert.equal(statusOf(child.pid!).TracerPid, "0");
      assert.match(statusOf(child.pid!).State!, /^[RSD]/, stderr);
      Deno.kill(child.pid!, "SIGTERM");
      assert.deepEqual([await line(), await closed, stderr], ["same", [0, null], ""]);
    },
    async [Symbol.asyncDispose]() {
      child.kill("SIGKILL");
      child.stdin!.destroy();
      await closed;
    },
  };
}

export function attachCommand(pid: number, out: string, ...more: string[]): string[] {
  return script("packages/debug/main.ts", "attach", String(pid), "--out", out, ...more);
}

export async function assertAttaches(pid: number, out: string, env = {}): Promise<void> {
  const { status, stderr } = await run(attachCommand(pid, out), { env });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /^warning: attaching has a risk/);
  assert.equal(Deno.statSync(out).mode! & 0o777, 0o600);
  const { holders } = why(await readSnapshot(out), { type: "Session" });
  assert.equal(holders[0]!.path, "__main__.CACHE['k'] -> Session");
}

export async function assertFails(command: string[], reason: RegExp, env = {}): Promise<string> {
  const { status, stderr } = await run(command, { env });
  assert.match(stderr, reason);
  assert.equal(status, 2);
  return stderr;
}

export async function until(isMet: () => unknown): Promise<void> {
  for (let tries = 0; !isMet(); tries++) {
    assert.ok(tries < 30_000, `never came true: ${isMet}`);
    await sleep(1);
  }
}

export function namesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
}
