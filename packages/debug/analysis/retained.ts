import { derived, type Graph } from "../snapshot/graph.ts";
import { dominators } from "./dominators.ts";

/** For each object, the bytes that would be freed with it. */
export const retainedSizes: (graph: Graph) => Float64Array = derived((graph) => {
  const { node, dominator } = dominators(graph);
  const retained = graph.size.slice();
  for (let w = node.length - 1; w > 0; w--) {
    if (dominator[w] !== 0) retained[node[dominator[w]!]!]! += retained[node[w]!]!;
  }
  return retained;
});
