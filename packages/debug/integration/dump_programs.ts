// Runs programs that dump themselves, and looks into what they wrote.

import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { helperSource } from "../python/sources.ts";
import { readSnapshot } from "../snapshot/files.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { run } from "../../../scripts/pythons/commands.ts";
import { inRepository } from "../../../scripts/repository.ts";

export const MODES = ["in-place", "fork"] as const;

export interface Dumped {
  readonly stdout: string;
  /** By the name that the program gave to `snapshot()`. */
  readonly snapshots: Record<string, Snapshot>;
  /** Of the one that it gave no name. */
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

function edgesOf(graph: Graph, node: number): number[] {
  const first = graph.firstEdge[node]!;
  return Array.from({ length: graph.firstEdge[node + 1]! - first }, (_, i) => first + i);
}

function labelOf(graph: Graph, edge: number): string {
  const label = graph.label[edge]!;
  return graph.kind[edge] === Kind.index ? `${label}` : graph.strings[label]!;
}

/** What the references with this label lead to. */
export function labelled(graph: Graph, label: string): number[] {
  return [...graph.target.filter((_, edge) => labelOf(graph, edge) === label)];
}

/** The one object that has this name, which may be a global, an attribute or a variable. */
export function only(graph: Graph, label: string): number {
  const nodes = [...new Set(labelled(graph, label))];
  assert.equal(nodes.length, 1, `objects named ${label}`);
  return nodes[0]!;
}

/** All that these objects lead to, short of classes, modules and functions. */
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
