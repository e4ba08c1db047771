// Runs programs that dump themselves or run under `dump`, and inspects their snapshots.

import assert from "node:assert/strict";
import { why } from "@pygc/debug";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { helperSource } from "../python/sources.ts";
import { readSnapshot } from "../snapshot/files.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { run, script } from "../../../scripts/pythons/commands.ts";
import { inRepository } from "../../../scripts/repository.ts";

export const MODES = ["in-place", "fork"] as const;

export interface Dumped {
  readonly stdout: string;
  /** By the name that the program gave to `snapshot()`. */
  readonly snapshots: Record<string, Snapshot>;
  /** The graph of the snapshot that was taken with no name. */
  readonly graph: Graph;
}

/** The source of one of the programs in packages/debug/testing/dumped. */
export function program(name: string): string {
  return Deno.readTextFileSync(inRepository(`packages/debug/testing/dumped/${name}.py`));
}

/** The program may import `support`. It must succeed, and write nothing to stderr. */
export async function dumped(
  python: string | readonly string[],
  source: string,
  mode: typeof MODES[number] = "in-place",
): Promise<Dumped> {
  using folder = scratch();
  folder.write("pygc_dump.py", await helperSource());
  folder.write("support.py", program("support"));
  const command = [python, folder.write("app.py", source), folder.path(""), mode].flat();
  const { status, stdout, stderr } = await run(command);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  const snapshots: Record<string, Snapshot> = {};
  for (const { name } of Deno.readDirSync(folder.path(""))) {
    if (name.endsWith(".pygc")) {
      snapshots[name.slice(0, -5)] = await readSnapshot(folder.path(name));
    }
  }
  return { stdout, snapshots, graph: graphOf(snapshots.heap!) };
}

export function dumpOf(out: string, command: string[]): string[] {
  return script("packages/debug/main.ts", "dump", "--out", out, "--", ...command);
}

export async function holderOf(out: string, type: string): Promise<string | undefined> {
  return why(await readSnapshot(out), { type }).holders[0]?.path;
}

/** Returns `app.py:N` for the first line of `source` that contains `text`. */
export function lineOf(source: string, text: string): string {
  return `app.py:${source.split("\n").findIndex((line) => line.includes(text)) + 1}`;
}

function edgesOf(graph: Graph, node: number): number[] {
  const first = graph.firstEdge[node]!;
  return Array.from({ length: graph.firstEdge[node + 1]! - first }, (_, i) => first + i);
}

function labelOf(graph: Graph, edge: number): string {
  const label = graph.label[edge]!;
  return graph.kind[edge] === Kind.index ? `${label}` : graph.strings[label]!;
}

/** Returns the targets of the references that have this label. */
export function labelled(graph: Graph, label: string): number[] {
  return [...graph.target.filter((_, edge) => labelOf(graph, edge) === label)];
}

/** The one object that has this name, which may be a global, an attribute or a variable. */
export function only(graph: Graph, label: string): number {
  const nodes = [...new Set(labelled(graph, label))];
  assert.equal(nodes.length, 1, `objects named ${label}`);
  return nodes[0]!;
}

/** Returns all that these objects reach, without entering classes, modules or functions. */
export function contents(graph: Graph, ...starts: number[]): number[] {
  const found = new Set(starts);
  for (const node of found) {
    for (const edge of edgesOf(graph, node)) {
      const target = graph.target[edge]!;
      const isCode = /^(type|module|function)$/.test(graph.typeOf(target));
      if (!isCode && labelOf(graph, edge) !== "__class__") found.add(target);
    }
  }
  return [...found];
}

export function bytesIn(graph: Graph, ...labels: string[]): number {
  const nodes = contents(graph, ...labels.map((label) => only(graph, label)));
  return nodes.reduce((total, node) => total + graph.size[node]!, 0);
}

export function assertNear(actual: number, expected: number, tolerance = 0.01): void {
  assert.ok(Math.abs(actual - expected) <= expected * tolerance, `${actual} is not ${expected}`);
}
