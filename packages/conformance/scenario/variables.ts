import type { Step } from "./scenario.ts";

/** The variable that a step defines. */
function definedBy(step: Step): string | undefined {
  switch (step[0]) {
    case "object":
    case "instance":
    case "list":
    case "dict":
    case "set":
    case "tuple":
    case "weakref":
    case "recover":
      return step[1];
    default:
      return undefined;
  }
}

/** The variables that a step reads. */
function usedBy(step: Step): string[] {
  switch (step[0]) {
    case "tuple":
      return step[2].filter((item) => item !== null);
    case "weakref":
      return [step[2]];
    case "store":
      return step[3] === null ? [step[1]] : [step[1], step[3]];
    case "append":
      return [step[1], step[3]];
    case "ring":
      return [step[1]];
    case "add_key":
    case "del":
    case "is_tracked":
    case "is_finalized":
    case "refcount":
    case "deref":
    case "get_referrers":
    case "get_referents":
      return step.slice(1);
    default:
      return [];
  }
}

/** Tracks which variables exist at each step of a scenario, to find invalid steps. */
export class Variables {
  /** The operation that defined each variable. A recovered object's type is not known. */
  readonly #kinds = new Map<string, Step[0]>();

  get names(): string[] {
    return [...this.#kinds.keys()];
  }

  kindOf(name: string): Step[0] | undefined {
    return this.#kinds.get(name);
  }

  /** Returns the reason why the step cannot run next, or `undefined` if it can. */
  errorIn(step: Step): string | undefined {
    const missing = usedBy(step).find((name) => !this.#kinds.has(name));
    if (missing !== undefined) {
      return `${JSON.stringify(missing)} was never made, or has been deleted`;
    }
    const defined = definedBy(step);
    if (defined !== undefined && this.#kinds.has(defined)) {
      return `${JSON.stringify(defined)} already exists; delete it first, or use another name`;
    }
    if (step[0] === "weakref") {
      return this.#requireKind(step[2], "object", "instance", "set", "recover");
    }
    if (step[0] === "deref") return this.#requireKind(step[1], "weakref", "recover");
    if (step[0] === "append") return this.#requireKind(step[1], "instance", "list", "dict");
    if (step[0] === "ring") return this.#requireKind(step[1], "object", "instance");
    if (step[0] === "add_key") {
      return this.#requireKind(step[1], "dict") ?? this.#requireKind(step[2], "object", "instance");
    }
    if (step[0] !== "store") return undefined;
    const [, holder, slot, value] = step;
    if (this.#kinds.get(holder) !== "set") {
      return this.#requireKind(holder, "object", "instance", "list", "dict", "recover");
    }
    if (slot !== 0) return "a set has only slot 0";
    return value === null ? undefined : this.#requireKind(value, "object", "instance");
  }

  apply(step: Step): void {
    const defined = definedBy(step);
    if (defined !== undefined) this.#kinds.set(defined, step[0]);
    if (step[0] === "del") this.#kinds.delete(step[1]);
  }

  #requireKind(name: string, ...allowed: Step[0][]): string | undefined {
    const kind = this.#kinds.get(name)!;
    if (allowed.includes(kind)) return undefined;
    const kinds = allowed.filter((each) => each !== "recover").join(", ");
    return `${JSON.stringify(name)} was made by "${kind}", and this step needs one of: ${kinds}`;
  }
}
