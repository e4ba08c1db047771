// Removes the program's data from a graph as it is loaded, so that no printer can show it. What
// remains are the names that the program's source has: types, modules, functions, variables,
// attributes and files. Any other text goes, also one that a later writer has added to the format.

import { type Graph, interner, Kind } from "./graph.ts";

/** Stands for a text that has been left out. */
export const REDACTED = "…";

/** An identifier of Python or JavaScript. A host's field may have an index, as in `items[3]`. */
const IDENTIFIER = /^#?[\p{ID_Start}_$][\p{ID_Continue}$]*(\[\d+\])?$/u;
/** `sha256` is a name, but `user_48213` and most tokens are data. */
const MAX_DIGITS_IN_NAME = 3;
/** Types whose attributes are whatever they were given, as in `SimpleNamespace(**json)`. */
const ATTRIBUTE_BAG = /(Namespace|Bunch|^optparse\.Values)$/;
/** The name of one of these is that of its code. Any other, such as a task's, is data. */
const NAMED_BY_CODE = ["function", "frame", "generator", "coroutine", "async_generator", "tuple"];
const INTERNAL_LABELS = ["", "key", "member", "callback", "lru_cache", "thread-local"];
const CONTEXT_VARIABLE = "context variable ";
/** `compile()` takes any text as a file name, and by custom one that is no file is in brackets. */
const MADE_UP_FILE = /^<(?!(string|stdin|frozen [\w.]+)>(:\d+)?$).*?(?=(:\d+)?$)/s;

/** Changes the graph in place, so nothing may have been derived from it yet. */
export function redactGraph(graph: Graph): void {
  const hasDataNames = namespacesOfData(graph);
  // The table is built anew, so that no text stays in it unreferenced.
  const original = graph.strings.splice(0);
  const text = interner(graph.strings);
  text("");
  const rewriting = (rule: (text: string) => string): (position: number) => number => {
    const known = new Int32Array(original.length);
    return (position) => known[position] ||= text(rule(original[position]!));
  };
  const kept = rewriting((each) => each);
  const place = rewriting((each) => each.replace(MADE_UP_FILE, `<${REDACTED}>`));
  const name = rewriting((each) => isName(each) ? each : REDACTED);
  const variable = rewriting(redactVariable);
  const internal = rewriting(redactInternalLabel);
  const redacted = text(REDACTED);

  const labelOf = (node: number, edge: number): number => {
    const label = graph.label[edge]!;
    switch (graph.kind[edge]) {
      case Kind.index:
        return label;
      case Kind.attribute:
        return hasDataNames[node] && original[label] !== "__class__" ? redacted : name(label);
      case Kind.global:
        return name(label);
      case Kind.variable:
        return variable(label);
      case Kind.internal:
        return internal(label);
      case Kind.namespace:
      case Kind.hidden:
        return 0;
      default:
        return redacted;
    }
  };
  for (let node = 0; node < graph.objects; node++) {
    const isNamedByCode = NAMED_BY_CODE.includes(original[graph.type[node]!]!);
    graph.name[node] = isNamedByCode ? kept(graph.name[node]!) : 0;
    graph.type[node] = kept(graph.type[node]!);
    graph.rootName[node] = kept(graph.rootName[node]!);
    graph.place[node] = place(graph.place[node]!);
    graph.allocatedAt[node] = place(graph.allocatedAt[node]!);
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      graph.label[edge] = labelOf(node, edge);
      // A path then has `[…]`, and not `['…']`, which could be taken for a key.
      if (graph.kind[edge] === Kind.key) graph.kind[edge] = Kind.otherKey;
    }
  }
}

/**
 * 1 for each object, or dict of attributes, whose attributes were named by data. That shows in its
 * type, or in one name that no source could spell: `content-type` gives away the `token` beside it.
 */
function namespacesOfData(graph: Graph): Uint8Array {
  const isBag = graph.strings.map((text) => ATTRIBUTE_BAG.test(text));
  // A long name ends in an ellipsis where it was cut.
  const isUnspellable = graph.strings.map((text) => !IDENTIFIER.test(text.replace(/…$/, "")));
  const hasDataNames = new Uint8Array(graph.objects);
  for (let node = 0; node < graph.objects; node++) {
    const isOfBagType = isBag[graph.type[node]!];
    if (isOfBagType) hasDataNames[node] = 1;
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      const kind = graph.kind[edge];
      if (kind === Kind.namespace && isOfBagType) hasDataNames[graph.target[edge]!] = 1;
      if (kind === Kind.attribute && isUnspellable[graph.label[edge]!]) hasDataNames[node] = 1;
    }
  }
  return hasDataNames;
}

function isName(text: string): boolean {
  const digits = text.replace(/\[\d+\]$/, "").replace(/\D/g, "");
  return IDENTIFIER.test(text) && digits.length <= MAX_DIGITS_IN_NAME;
}

/** The label is `function:variable`. A program can add any key to a frame's `f_locals`. */
function redactVariable(label: string): string {
  const start = label.indexOf(":") + 1;
  const variable = label.slice(start);
  // The compiler calls a comprehension's iterator `.0`.
  return isName(variable) || variable === ".0" ? label : label.slice(0, start) + REDACTED;
}

function redactInternalLabel(label: string): string {
  if (INTERNAL_LABELS.includes(label)) return label;
  return label.startsWith(CONTEXT_VARIABLE) ? CONTEXT_VARIABLE + REDACTED : REDACTED;
}
