// Tells the user's own code from the standard library and installed packages, by its file.

import type { Graph } from "../snapshot/graph.ts";

const PACKAGE_FOLDER = /[\\/](site|dist)-packages[\\/]/;

export function isModule(graph: Graph, node: number): boolean {
  return graph.rootName[node] !== 0 && graph.typeOf(node) === "module";
}

/** Gives a test of whether a module, frame or coroutine is the user's own. */
export function ownCodeTest(graph: Graph, modules: readonly number[]): (node: number) => boolean {
  const nameOf = (node: number) => graph.strings[graph.rootName[node]!];
  const fileOf = (node: number) => graph.strings[graph.place[node]!]!;
  const os = modules.find((node) => nameOf(node) === "os");
  const standardLibrary = os === undefined ? "" : fileOf(os).replace(/os\.pyc?$/, "");
  return (node) => {
    const file = fileOf(node);
    // Older snapshots have no file for a module, and neither has the `__main__` of `python -c`.
    if (file === "") return nameOf(node) === "__main__";
    const isStandard = file.startsWith("<frozen") ||
      (standardLibrary !== "" && file.startsWith(standardLibrary));
    return !isStandard && !PACKAGE_FOLDER.test(file);
  };
}
