// Removes the program's data from a graph as it is loaded, so that no output can show it. This is
// an allowlist: it keeps the names of types, modules, functions, variables, attributes and files.
// All other text is removed, including any kind that a later dumper may add.

import { CODE_TYPES, type Graph, interner, Kind } from "./graph.ts";

/** The placeholder for removed text. */
export const REDACTED = "…";

/** An identifier of Python or JavaScript. A host's field may have an index, as in `items[3]`. */
const IDENTIFIER = /^#?[\p{ID_Start}_$][\p{ID_Continue}$]*(\[\d+\])?$/u;
/** `sha256` is a name, but `user_48213` and most tokens are data. */
const MAX_DIGITS_IN_NAME = 3;
/** Types whose attribute names often come from data, as in `SimpleNamespace(**json)`. */
const ATTRIBUTE_BAG = /(Namespace|Bunch|^optparse\.Values)$/;
const INTERNAL_LABELS = ["", "key", "member", "callback", "lru_cache", "thread-local"];
const CONTEXT_VARIABLE = "context variable ";
/**
 * Matches a name in angle brackets, unless it is CPython's own. `compile()` accepts any text there.
 */
const PSEUDO_FILE = /^<(?!(string|stdin|frozen [\w.]+)>(:\d+)?$).*?(?=(:\d+)?$)/s;

/** Redacts the graph in place. Call it before any analysis, since analyses cache their results. */
export function redactGraph(graph: Graph): void {
  const hasDataNames = namespacesOfData(graph);
  // The string table is rebuilt, so that unreferenced strings are dropped too.
  const original = graph.strings.splice(0);
  const text = interner(graph.strings);
  text("");
  const memoizedRewrite = (rule: (text: string) => string): (position: number) => number => {
    const known = new Int32Array(original.length);
    return (position) => known[position] ||= text(rule(original[position]!));
  };
  const kept = memoizedRewrite((each) => each);
  const place = memoizedRewrite((each) => each.replace(PSEUDO_FILE, `<${REDACTED}>`));
  const name = memoizedRewrite((each) => isName(each) ? each : REDACTED);
  const variable = memoizedRewrite(redactVariable);
  const internal = memoizedRewrite(redactInternalLabel);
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
    // The name of any other object, such as a task or a thread, may be data.
    const isNamedByCode = CODE_TYPES.includes(original[graph.type[node]!]!);
    graph.name[node] = isNamedByCode ? kept(graph.name[node]!) : 0;
    graph.type[node] = kept(graph.type[node]!);
    graph.rootName[node] = kept(graph.rootName[node]!);
    graph.place[node] = place(graph.place[node]!);
    graph.allocatedAt[node] = place(graph.allocatedAt[node]!);
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      graph.label[edge] = labelOf(node, edge);
      // This prints as `[…]`, whereas `['…']` would look like a real key.
      if (graph.kind[edge] === Kind.key) graph.kind[edge] = Kind.otherKey;
    }
  }
}

/**
 * Marks with 1 each object or `__dict__` whose attribute names come from data. The evidence is its
 * type, or any attribute that is not an identifier: next to `content-type`, `token` is data too.
 */
function namespacesOfData(graph: Graph): Uint8Array {
  const isBag = graph.strings.map((text) => ATTRIBUTE_BAG.test(text));
  // A long name ends in an ellipsis where it was cut.
  const isNotIdentifier = graph.strings.map((text) => !IDENTIFIER.test(text.replace(/…$/, "")));
  const hasDataNames = new Uint8Array(graph.objects);
  for (let node = 0; node < graph.objects; node++) {
    const isOfBagType = isBag[graph.type[node]!];
    if (isOfBagType) hasDataNames[node] = 1;
    for (let edge = graph.firstEdge[node]!; edge < graph.firstEdge[node + 1]!; edge++) {
      const kind = graph.kind[edge];
      if (kind === Kind.namespace && isOfBagType) hasDataNames[graph.target[edge]!] = 1;
      if (kind === Kind.attribute && isNotIdentifier[graph.label[edge]!]) hasDataNames[node] = 1;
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
