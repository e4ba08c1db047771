// Finds the waiters in a snapshot: threads, asyncio tasks and suspended greenlets. The dumper
// records the line at which each one is waiting.

import { lineOf } from "../analysis/paths.ts";
import { CODE_TYPES, type Graph, Kind } from "../snapshot/graph.ts";

export const WAITER_KINDS = ["threads", "tasks", "greenlets"] as const;
export type WaiterKind = typeof WAITER_KINDS[number];

const AWAITABLE = /^(coroutine|async_generator)/;

export interface Waiter {
  readonly kind: WaiterKind;
  /** The function and the line at which it waits, such as `Fetcher.work, fetch.py:9`. */
  readonly place: string;
  /** The frames or coroutines that hold the waiter's variables, outermost first. */
  readonly frames: readonly number[];
}

export function waitersIn(graph: Graph, isLive: Uint8Array): Waiter[] {
  // Frames, functions and coroutines have a line too, but are only parts of a waiter.
  const isWaiter = (node: number) =>
    graph.place[node] !== 0 && isLive[node] === 1 && !CODE_TYPES.includes(graph.typeOf(node)) &&
    lineOf(graph, node) !== undefined;
  return graph.select(isWaiter).map((node) => {
    const line = lineOf(graph, node)!;
    const place = [graph.strings[graph.name[node]!], line].filter(Boolean).join(", ");
    if (graph.typeOf(node) === "thread") {
      return { kind: "threads", place, frames: [...graph.targetsOf(node)] };
    }
    // A subclass can have any name, so a task and a greenlet are told apart by what they hold.
    const frames = awaitChain(graph, node);
    if (frames.length === 0 || hasVariables(graph, node)) {
      return { kind: "greenlets", place, frames: [node] };
    }
    // A name that the program gave may differ for each task, and must not split their group.
    const isFunctionName = frames.some((frame) => graph.name[frame] === graph.name[node]);
    return { kind: "tasks", place: isFunctionName ? place : line, frames };
  });
}

function hasVariables({ kind, firstEdge }: Graph, node: number): boolean {
  return kind.subarray(firstEdge[node], firstEdge[node + 1]).includes(Kind.variable);
}

/** Returns a task's coroutine and the coroutines that it awaits, outermost first. */
function awaitChain(graph: Graph, task: number): number[] {
  const chain = new Set<number>();
  const addAwaitablesOf = (node: number) => {
    for (const target of graph.targetsOf(node)) {
      if (AWAITABLE.test(graph.typeOf(target))) chain.add(target);
    }
  };
  addAwaitablesOf(task);
  // The set doubles as the worklist, since its iterator visits entries that are added meanwhile.
  for (const node of chain) addAwaitablesOf(node);
  return [...chain];
}
