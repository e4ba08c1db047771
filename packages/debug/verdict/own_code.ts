// Tells the user's own code from the standard library and installed packages, by its file.

import { type Graph, Kind } from "../snapshot/graph.ts";

const PACKAGE_FOLDER = /[\\/](site|dist)-packages[\\/]/;
/** Types with no hidden native memory. The name of a type written in C may lack its module. */
const PLAIN_TYPE = new RegExp(
  `^(${
    [
      "bool|int|float|complex|str|bytes|bytearray|tuple|list|dict|set|frozenset|object|type",
      "function|method|builtin_function_or_method|cell|code|frame|traceback|generator|coroutine",
      "re\\.Pattern",
      "OrderedDict|defaultdict|deque|datetime|Decimal|partial|ReferenceType|weakref|ndarray",
      String.raw`(collections|datetime|decimal|functools|types|uuid|weakref)\..*`,
    ].join("|")
  })$`,
);

export function isModule(graph: Graph, node: number): boolean {
  return graph.rootName[node] !== 0 && graph.typeOf(node) === "module";
}

/** Returns a predicate for whether a module, frame or coroutine is the user's own code. */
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

/** Whether the object's type is from a library, and so may own memory that Python cannot see. */
export function isLibraryObject(graph: Graph, node: number, ownModules: Iterable<string>): boolean {
  const type = graph.typeOf(node);
  if (PLAIN_TYPE.test(type) || graph.rootName[node] !== 0) return false;
  if (type.includes(".")) return ![...ownModules].some((name) => type.startsWith(`${name}.`));
  // Classes of `__main__` and many C types have no module in their name. They are told apart by the
  // `__class__` edge, which only instances of Python classes have.
  const { firstEdge, kind, label, strings } = graph;
  for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) {
    if (kind[edge] === Kind.attribute && strings[label[edge]!] === "__class__") return false;
  }
  return true;
}
