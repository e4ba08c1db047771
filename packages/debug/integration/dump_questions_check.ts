// Checks the answer that the command line prints for each of several leaking programs.

import assert from "node:assert/strict";
import { writeSnapshot } from "@pygc/debug";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { debug } from "../../../scripts/pythons/commands.ts";
import { dumped } from "./dump_programs.ts";
import { pythonWith } from "../../../scripts/pythons/python3.ts";

interface Question {
  readonly title: string;
  /** A `diff` compares `snapshot("before")` with the end. */
  readonly source: string;
  readonly ask: readonly string[];
  readonly answers: readonly RegExp[];
}

const QUESTIONS: readonly Question[] = [{
  title: "strings that only a function holds",
  source: `
def crawl():
    pages = {}
    snapshot("before")
    pages.update((i, str(i).rjust(100_000)) for i in range(300))
    snapshot()
crawl()`,
  ask: ["diff"],
  answers: [/\+30(\.\d)? MB.*crawl:pages/],
}, {
  title: "small views of large arrays",
  source: `
import numpy
THUMBNAILS = []
snapshot("before")
THUMBNAILS += [numpy.ones((500, 500))[:2, :2] for _ in range(20)]
snapshot()`,
  ask: ["diff"],
  answers: [/\+40(\.\d)? MB/, /THUMBNAILS\[\*\]\.base/],
}, {
  title: "a buffer that grows in place",
  source: `
class Journal:
    def __init__(self): self.pending = bytearray(1)
JOURNAL = Journal()
snapshot("before")
JOURNAL.pending += bytes(20_000_000)
snapshot()`,
  ask: ["diff"],
  answers: [/\+20(\.\d)? MB.*__main__\.JOURNAL\.pending/],
}, {
  title: "small cycles that hold much",
  source: `
import gc
gc.disable()
class Upload:
    def __init__(self, size): self.body, self.retry = bytes(size), self
for _ in range(25): Upload(2_000_000)
snapshot()`,
  ask: ["cycles"],
  answers: [/\b50(\.\d)? MB/, /Upload\.retry/],
}, {
  title: "one large object among many small ones",
  source: `
globals().update((f"crumbs{i}", [bytearray(2), bytearray(3)]) for i in range(30))
LOAF = bytearray(60_000_000)
snapshot()`,
  ask: ["why", "--type", "bytearray"],
  answers: [/^(?:(?!crumbs)[^])*\b60(\.\d)? MB.*__main__\.LOAF/],
}, {
  title: "objects that two holders each keep alive",
  source: `
class Widget:
    def redraw(self): pass
OPEN = [Widget() for _ in range(200)]
ON_RESIZE = {i: widget.redraw for i, widget in enumerate(OPEN)}
snapshot()`,
  ask: ["why", "--type", "Widget"],
  answers: [/__main__\.OPEN/, /__main__\.ON_RESIZE/],
}, {
  title: "generators of two functions",
  source: `
def decode(): yield (frame := bytearray(50_000)) and None
def encode(): yield (packet := bytearray(20)) and None
STAGES = [stage() for stage in (decode, encode) * 40]
list(map(next, STAGES))
snapshot()`,
  ask: ["why", "--type", "bytearray"],
  answers: [/decode:frame[^]*encode:packet/, /app\.py:2\b/, /app\.py:3\b/],
}, {
  title: "exit callbacks",
  source: `
import atexit
class Spool:
    def drain(self): pass
for _ in range(50): atexit.register(Spool().drain)
snapshot()`,
  ask: ["why", "--type", "Spool"],
  answers: [/atexit.*Spool/],
}, {
  title: "context variables",
  source: `
import contextvars
class Span: pass
for _ in range(100): contextvars.ContextVar("current_span").set(Span())
snapshot()`,
  ask: ["why", "--type", "Span"],
  answers: [/context variable current_span/, /^(?![^]*hamt)/],
}];

const python = pythonWith("numpy");

for (const { title, source, ask, answers } of QUESTIONS) {
  Deno.test(`${ask[0]} explains ${title}`, async () => {
    using folder = scratch();
    const { snapshots } = await dumped(python, `from support import snapshot${source}`);
    const names = ask[0] === "diff" ? ["before", "heap"] : ["heap"];
    for (const name of names) await writeSnapshot(snapshots[name]!, folder.path(name));
    const { stdout, stderr } = await debug(...ask, ...names.map(folder.path));
    for (const answer of answers) assert.match(stdout, answer, `${answer}\n${stdout}${stderr}`);
  });
}
