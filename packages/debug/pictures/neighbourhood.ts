import { liveness } from "../analysis/liveness.ts";
import { nodesOnPath } from "../analysis/paths.ts";
import { retainedSizes } from "../analysis/retained.ts";
import { groupByPattern } from "../analysis/why.ts";
import { derived, type Graph, Kind } from "../snapshot/graph.ts";

const MAX_SUBJECTS = 3;
const MAX_NEIGHBOURS = 5;
const SCENERY_TYPES = ["NoneType", "module", "type"];

export interface Neighbourhood {
  /** A few of the objects asked about, each held in its own way. */
  readonly subjects: ReadonlySet<number>;
  readonly nodes: ReadonlySet<number>;
}

/** The subjects, then their paths from a root, then their heaviest neighbours, up to `maxNodes`. */
export function neighbourhood(
  graph: Graph,
  matches: (node: number) => boolean,
  depth: number,
  maxNodes: number,
): Neighbourhood {
  const [isLive, isScenery] = [liveness(graph), scenery(graph)];
  const live = groupByPattern(graph, matches).slice(0, MAX_SUBJECTS).map(({ example }) => example);
  const dead = heaviest(graph, graph.select((node) => matches(node) && !isLive[node]), 1);
  const subjects = new Set([...live, ...dead].slice(0, maxNodes));
  const nodes = new Set(subjects);
  const add = (node: number) => nodes.size < maxNodes && !nodes.has(node) && nodes.add(node);
  for (const subject of live) {
    const path = nodesOnPath(graph, subject);
    for (const node of [path[0]!, ...path.slice(-maxNodes).reverse()]) add(node);
  }
  const addBest = (neighbours: Iterable<number>) =>
    heaviest(graph, [...neighbours].filter((node) => !isScenery[node]), MAX_NEIGHBOURS).filter(add);
  let [holders, held] = [[...subjects], [...subjects]];
  for (let step = 0; step < depth; step++) {
    holders = holdersOf(graph, holders).flatMap(addBest);
    held = held.flatMap((node) =>
      addBest(new Set(graph.target.subarray(graph.firstEdge[node], graph.firstEdge[node + 1])))
    );
  }
  return { subjects, nodes };
}

function heaviest(graph: Graph, nodes: number[], count: number): number[] {
  const retained = retainedSizes(graph);
  return nodes.sort((a, b) => retained[b]! - retained[a]!).slice(0, count);
}

/** Those of each target. */
function holdersOf(graph: Graph, targets: readonly number[]): Set<number>[] {
  const holders = new Map(targets.map((node) => [node, new Set<number>()]));
  for (let node = 0; node < graph.objects; node++) {
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      holders.get(graph.target[edge]!)?.add(node);
    }
  }
  return [...holders.values()];
}

/** 1 for `None`, modules, their globals and classes, which would bring in half the interpreter. */
export const scenery: (graph: Graph) => Uint8Array = derived((graph) => {
  const types = SCENERY_TYPES.map((name) => graph.strings.indexOf(name));
  const isScenery = Uint8Array.from(graph.type, (type) => Number(types.includes(type)));
  for (let edge = 0; edge < graph.references; edge++) {
    const name = graph.kind[edge] === Kind.attribute && graph.strings[graph.label[edge]!];
    if (name === "__class__" || name === "__globals__" || name === "__builtins__") {
      isScenery[graph.target[edge]!] = 1;
    }
  }
  return isScenery;
});
