// Dumps real Python heaps of two sizes, and times each question on them in a process of its own.

import process from "node:process";
import { cycles, diff, readSnapshot, top, why } from "@pygc/debug";
import { table } from "../markdown.ts";
import { debug, script } from "../pythons/commands.ts";
import { nativePythons } from "../pythons/native.ts";

/** Four objects a session: a third in a cache, a third in a linked list, a third in dead cycles. */
const PROGRAM = `
import gc, sys
gc.disable()
class Session:
    def __init__(self, i, previous):
        self.name, self.history, self.previous = str(i), [i + 0.5], previous
CACHE, last = {}, None
for i in range(int(sys.argv[1]) // 13):
    CACHE[i + 1000] = Session(i, None)
    last = Session(i, last)
    dead = Session(i, None)
    dead.previous = dead
`;

async function analyse(file: string): Promise<void> {
  const onProgress = (done: number) =>
    process.stderr.write(`\rreading: ${Math.round(done * 100)}%`);
  const start = performance.now();
  const snapshot = await readSnapshot(file, { onProgress });
  const questions = {
    why: () => why(snapshot, { type: "Session" }),
    cycles: () => cycles(snapshot),
    top: () => top(snapshot),
    diff: () => diff(snapshot, snapshot),
  };
  for (const [name, ask] of Object.entries(questions)) {
    process.stderr.write(`, ${name}`);
    ask();
  }
  process.stderr.write("\n");
  const peak = /VmHWM:\s*(\d+)/.exec(await Deno.readTextFile("/proc/self/status").catch(() => ""))
    ?.[1];
  const megabytes = peak ? +peak / 1024 : process.memoryUsage().rss / 2 ** 20;
  console.log(JSON.stringify([snapshot.objects, (performance.now() - start) / 1000, megabytes]));
}

async function compareSizes(): Promise<void> {
  const python = nativePythons().findLast(({ version }) => version.startsWith("3."));
  if (!python) throw new Error("this benchmark needs a CPython 3, in pyenv or on the PATH");
  const file = Deno.makeTempFileSync();
  const rows = [[
    "Objects",
    `Dump (CPython ${python.version})`,
    "File",
    "Read, why, cycles, top and diff",
    "Peak memory",
  ]];
  for (const size of [100_000, 1_000_000]) {
    const start = performance.now();
    const { status, stderr } = await debug(
      "dump",
      "--out",
      file,
      "--",
      python.path,
      "-c",
      PROGRAM,
      `${size}`,
    );
    if (status !== 0) throw new Error(stderr);
    const dumped = (performance.now() - start) / 1000;
    const [program, ...args] = script("scripts/bench/snapshots.ts", file);
    const { stdout } = await new Deno.Command(program!, { args, stderr: "inherit" }).output();
    const [objects, seconds, megabytes] = JSON.parse(new TextDecoder().decode(stdout));
    rows.push([
      objects.toLocaleString("en"),
      `${dumped.toFixed(1)} s`,
      `${(Deno.statSync(file).size / 2 ** 20).toFixed(0)} MB`,
      `${seconds.toFixed(2)} s`,
      `${megabytes.toFixed(0)} MB`,
    ]);
  }
  Deno.removeSync(file);
  console.log(table(rows));
}

await (Deno.args[0] ? analyse(Deno.args[0]) : compareSizes());
