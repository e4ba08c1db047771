import { liveness } from "../analysis/liveness.ts";
import { nodesOnPath } from "../analysis/paths.ts";
import { groupByPattern } from "../analysis/why.ts";
import { type Graph, Kind } from "../snapshot/graph.ts";

const MAX_SUBJECTS = 3;
const MAX_NEIGHBOURS = 5;

export interface Neighbourhood {
  /** A few of the objects asked about, each held in its own way. */
  readonly subjects: ReadonlySet<number>;
  readonly nodes: ReadonlySet<number>;
}

/** The subjects, then their paths from a root, then their neighbours, until `maxNodes` is reached. */
export function neighbourhood(
  graph: Graph,
  matches: (node: number) => boolean,
  depth: number,
  maxNodes: number,
): Neighbourhood {
  const isLive = liveness(graph);
  const live = groupByPattern(graph, matches).slice(0, MAX_SUBJECTS).map(({ example }) => example);
  const dead = graph.select((node) => matches(node) && !isLive[node]).slice(0, 1);
  const subjects = new Set([...live, ...dead].slice(0, maxNodes));
  const nodes = new Set(subjects);
  const add = (node: number) => nodes.size < maxNodes && !nodes.has(node) && nodes.add(node);
  for (const subject of live) {
    const path = nodesOnPath(graph, subject);
    for (const node of [path[0]!, ...path.slice(-maxNodes).reverse()]) add(node);
  }
  let [holders, held] = [[...subjects], [...subjects]];
  for (let step = 0; step < depth; step++) {
    holders = holdersOf(graph, holders).filter(add);
    held = held.flatMap((node) => heldBy(graph, node)).filter(add);
  }
  return { subjects, nodes };
}

function holdersOf(graph: Graph, targets: readonly number[]): number[] {
  const room = new Map(targets.map((node) => [node, MAX_NEIGHBOURS]));
  return graph.select((node) => {
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      const left = room.get(graph.target[edge]!);
      if (left) return Boolean(room.set(graph.target[edge]!, left - 1));
    }
    return false;
  });
}

/** Without its class, which would bring in half the interpreter. */
function heldBy(graph: Graph, node: number): number[] {
  const held: number[] = [];
  for (
    let edge = graph.firstEdge[node]!;
    edge < graph.firstEdge[node + 1]! && held.length < MAX_NEIGHBOURS;
    edge++
  ) {
    const isClass = graph.kind[edge] === Kind.attribute &&
      graph.strings[graph.label[edge]!] === "__class__";
    if (!isClass) held.push(graph.target[edge]!);
  }
  return held;
}
