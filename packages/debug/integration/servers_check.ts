// Records real servers and programs, with and without a planted leak, over loopback or a socket.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, existsSync, readdirSync } from "node:fs";
import { connect } from "node:net";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { send } from "../recording/processes.ts";
import type { Verdict } from "../verdict/verdict.ts";
import { debug, script } from "../../../scripts/pythons/commands.ts";
import { inRepository } from "../../../scripts/repository.ts";
import { pythonWith } from "../../../scripts/pythons/python3.ts";

const SNAPSHOTS = 10;
const ROUND_MS = 30;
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

/**
 * Makes a function that waits for the next round of requests. The rounds follow the clock, because
 * a leak that slows down with the machine would look as if it were levelling off.
 */
function steadyRounds(): () => Promise<void> {
  let due: number | undefined;
  return () => delay(Math.max(0, (due = (due ?? Date.now()) + ROUND_MS) - Date.now()));
}

/** Returns how many processes have taken enough snapshots. */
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
        const nextRound = steadyRounds();
        for (let request = 0; ready(out) < processes; await delay(5)) {
          assert.ok(Date.now() < deadline && child.exitCode === null, stderr);
          const url = /Listening at: (http:\/\/127\.0\.0\.1:\d+) /.exec(stderr)?.[1];
          if (!url) continue;
          await nextRound();
          // Send several requests at once, so that every worker gets some.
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

// Servers with several workers. Each worker says on stderr whether it leaks.

const WORKERS = 2;
const SNAPSHOTS_AT_WORK = 7;
const SOCKET = "server.sock";
const TIMEOUT_MS = 60_000;
const UWSGI = [
  ...["uwsgi", "--plugin", "python3", "--master", "--processes", `${WORKERS}`],
  ...["--http-socket", SOCKET, "--die-on-term", "--disable-logging", "--need-app"],
];
const GUNICORN = ["gunicorn", "--workers", `${WORKERS}`, "--bind", `unix:${SOCKET}`];

interface Server {
  readonly command: readonly string[];
  /** Which workers get the planted leak. Each entry is a separate test. */
  readonly leaks: readonly ("all" | "one")[];
  /** Whether the server generates its own work, and so has no socket. */
  readonly isSelfDriven?: boolean;
  /** Whether to kill one worker at the start, and check that the post-fork hook runs in each. */
  readonly respawns?: boolean;
  readonly needsRoot?: boolean;
}

const SERVERS: Record<string, Server> = {
  "uWSGI without threads": { command: [...UWSGI, "--module", "wsgi_app"], leaks: ["all", "one"] },
  "uWSGI with threads": {
    command: [...UWSGI, "--threads", "2", "--module", "wsgi_app"],
    leaks: ["all"],
  },
  "uWSGI with a post-fork hook and a respawned worker": {
    command: [...UWSGI, "--module", "hooked_app"],
    leaks: ["all"],
    respawns: true,
  },
  "gunicorn with gevent": {
    command: [...GUNICORN, "--worker-class", "gevent", "wsgi_app"],
    leaks: ["all", "one"],
  },
  "gunicorn --user nobody": {
    command: [...GUNICORN, "--user", "nobody", "wsgi_app"],
    leaks: ["all"],
    needsRoot: true,
  },
  "uvicorn": {
    command: [
      ...[python, "-m", "uvicorn", "--workers", `${WORKERS}`, "--uds", SOCKET],
      ...["--lifespan", "off", "--no-access-log", "asgi_app:app"],
    ],
    leaks: ["all", "one"],
  },
  "Celery": {
    command: [
      ...[python, "-m", "celery", "--app", "celery_app", "worker"],
      ...["--pool", "prefork", "--concurrency", `${WORKERS}`],
      ...["--without-gossip", "--without-mingle", "--without-heartbeat"],
    ],
    leaks: ["all", "one"],
    isSelfDriven: true,
  },
};

/** Sends a request, and returns the pid of the worker that answers, if any does. */
function ask(socket: string, round: number): Promise<number | undefined> {
  return new Promise((resolve) => {
    let response = "";
    const connection = connect(socket, () => connection.write(`GET /${round} HTTP/1.0\r\n\r\n`));
    connection.setTimeout(10_000, () => connection.destroy());
    connection.on("data", (chunk) => response += chunk);
    // A server that is starting refuses, and the caller tries again until its deadline.
    connection.on("error", () => {});
    connection.on(
      "close",
      () => resolve(Number(/\r\n\r\n(\d+)$/.exec(response)?.[1]) || undefined),
    );
  });
}

/** The number of the process's latest snapshot. */
function snapshotsOf(out: string, pid: number): number {
  const files = readdirSync(out).filter((name) => name.startsWith(`${pid}-`))
    .flatMap((name) => readdirSync(`${out}/${name}`));
  return Math.max(0, ...files.filter((name) => name.endsWith(".gz")).map((name) => parseInt(name)));
}

/** Keeps the server at work until each worker has had enough snapshots. Returns their pids. */
async function drive(
  { isSelfDriven, respawns }: Server,
  { socket, out, log }: { socket: string; out: string; log: () => string },
): Promise<number[]> {
  const deadline = Date.now() + TIMEOUT_MS;
  let round = 0;
  const reachEveryWorker = async () => {
    const pids = new Set<number>();
    for (round++; pids.size < WORKERS; await delay(10)) {
      assert.ok(Date.now() < deadline, `too few workers or snapshots in time:\n${log()}`);
      const answers = isSelfDriven
        ? pidsIn(log(), /worker (\d+) (?:leaks|is sound)/g)
        : await Promise.all([1, 2, 3].map(() => ask(socket, round)));
      for (const pid of answers) if (pid) pids.add(pid);
    }
    return [...pids];
  };
  let workers = await reachEveryWorker();
  if (respawns) {
    const killed = workers[0]!;
    process.kill(killed, "SIGKILL");
    while (workers.includes(killed)) workers = await reachEveryWorker();
  }
  // Snapshots from before the first request show no leak, so they do not count.
  const goals = workers.map((pid) => snapshotsOf(out, pid) + SNAPSHOTS_AT_WORK);
  const nextRound = steadyRounds();
  while (workers.some((pid, i) => snapshotsOf(out, pid) < goals[i]!)) {
    await Promise.all([reachEveryWorker(), nextRound()]);
  }
  return workers;
}

function pidsIn(log: string, pattern: RegExp): number[] {
  return [...log.matchAll(pattern)].map(([, pid]) => Number(pid)).sort();
}

async function assertLeakIsNamed(server: Server, leak: "all" | "one"): Promise<void> {
  // Another user can read the application, but cannot reach the recording.
  using app = scratch(), folder = scratch();
  const [cwd, out] = [app.path(""), folder.path("heaps")];
  cpSync(inRepository("packages/debug/testing/servers"), cwd, { recursive: true });
  chmodSync(cwd, 0o755);
  chmodSync(folder.path(""), 0o700);
  const [deno, ...args] = script("packages/debug/main.ts", "run", "--out", out, "--every", "0.5");
  const child = spawn(deno!, [...args, "--", ...server.command], {
    cwd,
    env: { ...process.env, LEAK: leak },
    stdio: ["ignore", "ignore", "pipe"],
    detached: true,
  });
  let stderr = "";
  child.stderr.on("data", (chunk) => stderr += chunk);
  const closed = once(child, "close");
  let workers: number[];
  try {
    workers = await drive(server, { socket: app.path(SOCKET), out, log: () => stderr });
  } finally {
    send(child.pid!, "SIGTERM");
    const timer = setTimeout(() => send(-child.pid!, "SIGKILL"), TIMEOUT_MS);
    await closed;
    clearTimeout(timer);
  }
  assert.equal(child.exitCode, 0, stderr);
  if (server.respawns) {
    const everyWorker = pidsIn(stderr, /worker (\d+) leaks/g);
    assert.equal(everyWorker.length, WORKERS + 1, stderr);
    assert.deepEqual(pidsIn(stderr, /the hook ran in (\d+)/g), everyWorker, stderr);
  }

  const planted = pidsIn(stderr, /worker (\d+) leaks/g).filter((pid) => workers.includes(pid));
  assert.equal(planted.length, leak === "all" ? WORKERS : 1, stderr);
  const { status, stdout } = await debug("leaks", out, "--json");
  const verdicts: Verdict[] = JSON.parse(stdout).processes;
  for (const worker of workers) {
    assert.ok(verdicts.some(({ pid, isJudged }) => pid === worker && isJudged), stderr);
  }
  const named = verdicts.filter(({ leaks }) => leaks.length > 0);
  assert.deepEqual([status, named.map(({ pid }) => pid).sort()], [1, planted], stderr);
  for (const { pid, leaks } of named) {
    assert.match(leaks[0]!.pattern ?? leaks[0]!.kind, /work\.AUDIT_LOG\[\*\]/, stderr);
    assert.match(stderr, new RegExp(`Process ${pid}: .*\\s+These keep growing`));
  }
}

for (const [name, server] of Object.entries(SERVERS)) {
  const lacksRoot = server.needsRoot && Deno.uid() !== 0;
  for (const leak of server.leaks) {
    Deno.test({
      name: `${name}: a leak in ${leak === "all" ? "every" : "only one"} worker is named` +
        (lacksRoot ? " (needs root)" : ""),
      ignore: lacksRoot,
      fn: () => assertLeakIsNamed(server, leak),
    });
  }
}
