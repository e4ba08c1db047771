// Threads, tasks and greenlets, which a snapshot has with the line at which each waits.

import { lineOf } from "../analysis/paths.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";

export const WAITER_KINDS = ["threads", "tasks", "greenlets"] as const;
export type WaiterKind = typeof WAITER_KINDS[number];

/** These have a line too, but are only parts of a thread or a task. */
const CODE_TYPES = ["function", "frame", "generator", "coroutine", "async_generator", "tuple"];
const AWAITABLE = /^(coroutine|async_generator)/;

export interface Waiter {
  readonly node: number;
  readonly kind: WaiterKind;
  /** Such as `Fetcher.work, fetch.py:9`. */
  readonly place: string;
  /** The objects that hold its variables, the outermost first. */
  readonly frames: readonly number[];
}

export function waitersIn(graph: Graph, isLive: Uint8Array): Waiter[] {
  const isWaiter = (node: number) =>
    graph.place[node] !== 0 && isLive[node] === 1 && !CODE_TYPES.includes(graph.typeOf(node)) &&
    lineOf(graph, node) !== undefined;
  return graph.select(isWaiter).map((node) => {
    const place = [graph.strings[graph.name[node]!], lineOf(graph, node)].filter(Boolean).join(
      ", ",
    );
    if (graph.typeOf(node) === "thread") {
      return { node, kind: "threads", place, frames: targetsOf(graph, node) };
    }
    // A subclass can have any name, so a task and a greenlet are told apart by what they hold.
    const frames = awaitChain(graph, node);
    return frames.length > 0 && !hasVariables(graph, node)
      ? { node, kind: "tasks", place, frames }
      : { node, kind: "greenlets", place, frames: [node] };
  });
}

function targetsOf({ target, firstEdge }: Graph, node: number): number[] {
  return Array.from(target.subarray(firstEdge[node], firstEdge[node + 1]));
}

function hasVariables({ kind, firstEdge }: Graph, node: number): boolean {
  return kind.subarray(firstEdge[node], firstEdge[node + 1]).includes(Kind.variable);
}

/** A task's coroutine, and those that it waits for. */
function awaitChain(graph: Graph, task: number): number[] {
  const chain = new Set<number>();
  const addAwaitablesOf = (node: number) => {
    for (const target of targetsOf(graph, node)) {
      if (AWAITABLE.test(graph.typeOf(target))) chain.add(target);
    }
  };
  addAwaitablesOf(task);
  // A set's iterator also visits what is added meanwhile.
  for (const node of chain) addAwaitablesOf(node);
  return [...chain];
}
