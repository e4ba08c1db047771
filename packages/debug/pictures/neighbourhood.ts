import { retainedSizes } from "../analysis/dominators.ts";
import { liveness } from "../analysis/liveness.ts";
import { nodesOnPath } from "../analysis/paths.ts";
import { groupByPattern } from "../analysis/why.ts";
import { type Graph, Kind, memoized } from "../snapshot/graph.ts";

const MAX_SUBJECTS = 3;
const MAX_NEIGHBOURS = 5;
const UBIQUITOUS_TYPES = ["NoneType", "module", "type"];

export interface Neighbourhood {
  /** A few of the selected objects, each with a different path pattern. */
  readonly subjects: ReadonlySet<number>;
  readonly nodes: ReadonlySet<number>;
}

/**
 * Chooses up to `maxNodes` objects: the subjects, then their paths, then their largest neighbours.
 */
export function neighbourhood(
  graph: Graph,
  matches: (node: number) => boolean,
  depth: number,
  maxNodes: number,
): Neighbourhood {
  const [isLive, isUbiquitous] = [liveness(graph), ubiquitousObjects(graph)];
  const live = groupByPattern(graph, matches).slice(0, MAX_SUBJECTS).map(({ example }) => example);
  const dead = largestRetained(graph, graph.select((node) => matches(node) && !isLive[node]), 1);
  const subjects = new Set([...live, ...dead].slice(0, maxNodes));
  const nodes = new Set(subjects);
  const add = (node: number) => nodes.size < maxNodes && !nodes.has(node) && nodes.add(node);
  for (const subject of live) {
    const path = nodesOnPath(graph, subject);
    for (const node of [path[0]!, ...path.slice(-maxNodes).reverse()]) add(node);
  }
  const addBest = (neighbours: Iterable<number>) =>
    largestRetained(graph, [...neighbours].filter((node) => !isUbiquitous[node]), MAX_NEIGHBOURS)
      .filter(add);
  let [holders, held] = [[...subjects], [...subjects]];
  for (let step = 0; step < depth; step++) {
    holders = holdersOf(graph, holders).flatMap(addBest);
    held = held.flatMap((node) => addBest(new Set(graph.targetsOf(node))));
  }
  return { subjects, nodes };
}

function largestRetained(graph: Graph, nodes: number[], count: number): number[] {
  const retained = retainedSizes(graph);
  return nodes.sort((a, b) => retained[b]! - retained[a]!).slice(0, count);
}

/** Returns the set of referrers of each target. */
function holdersOf(graph: Graph, targets: readonly number[]): Set<number>[] {
  const holders = new Map(targets.map((node) => [node, new Set<number>()]));
  for (let node = 0; node < graph.objects; node++) {
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      holders.get(graph.target[edge]!)?.add(node);
    }
  }
  return [...holders.values()];
}

/**
 * Marks with 1 the objects that nearly everything refers to: `None`, modules, their globals, and
 * classes. Drawing them as neighbours would pull in half of the interpreter.
 */
export const ubiquitousObjects: (graph: Graph) => Uint8Array = memoized((graph) => {
  const types = UBIQUITOUS_TYPES.map((name) => graph.strings.indexOf(name));
  const isUbiquitous = Uint8Array.from(graph.type, (type) => Number(types.includes(type)));
  for (let edge = 0; edge < graph.references; edge++) {
    const name = graph.kind[edge] === Kind.attribute && graph.strings[graph.label[edge]!];
    if (name === "__class__" || name === "__globals__" || name === "__builtins__") {
      isUbiquitous[graph.target[edge]!] = 1;
    }
  }
  return isUbiquitous;
});
