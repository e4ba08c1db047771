import { Headers, type Ref } from "./headers.ts";
import { FLAG_FIELDS, GARBAGE_SPACE, HEADER } from "./layout.ts";

const { FLAGS, PREVIOUS, NEXT, LENGTH, WORDS } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;

/**
 * An ordered list of tracked objects, such as a generation. The number is the address of the
 * sentinel of a circular doubly linked list, like CPython's `PyGC_Head`.
 */
export type Space = number;

/** The sentinels of the spaces lie below this address. */
export const FIRST_OBJECT = 256;

export const UNTRACKED: Space = 0;
/** Where objects go when they become tracked. */
export const YOUNG: Space = 8;
// The working spaces of a collection, empty at all other times.
export const REGION: Space = 16;
export const GARBAGE: Space = GARBAGE_SPACE;
export const UNCOLLECTABLE: Space = 32;

/** Links the headers into spaces. An object's flags say which one it is in. */
export class SpaceLists extends Headers {
  #lastSpace = UNCOLLECTABLE;

  constructor() {
    super();
    for (let space = YOUNG; space < FIRST_OBJECT; space += WORDS) this.empty(space);
  }

  newSpace(): Space {
    if (this.#lastSpace + WORDS === FIRST_OBJECT) throw new RangeError("no space is left");
    return this.#lastSpace += WORDS;
  }

  spaces(): Space[] {
    return Array.from({ length: this.#lastSpace / WORDS }, (_, i) => YOUNG + i * WORDS);
  }

  /** How many objects are in any space. */
  get tracked(): number {
    let count = 0;
    for (let space = YOUNG; space <= this.#lastSpace; space += WORDS) count += this.size(space);
    return count;
  }

  spaceOf(ref: Ref): Space {
    return this.words[ref + FLAGS]! & SPACE_BITS;
  }

  size(space: Space): number {
    return this.words[space + LENGTH]!;
  }

  /** After a space comes its first member, and after its last member comes the space again. */
  next(ref: Ref | Space): Ref {
    return this.words[ref + NEXT]!;
  }

  previous(ref: Ref | Space): Ref {
    return this.words[ref + PREVIOUS]!;
  }

  /** The members in order; with `flags`, those that have any of them. */
  members(space: Space, flags = -1): Ref[] {
    const refs: Ref[] = [];
    const { words } = this;
    for (let ref = words[space + NEXT]!; ref !== space; ref = words[ref + NEXT]!) {
      if (words[ref + FLAGS]! & flags) refs.push(ref);
    }
    return refs;
  }

  /** Puts an untracked object at the end of a space. */
  append(ref: Ref, space: Space): void {
    const { words } = this;
    const last = words[space + PREVIOUS]!;
    words[last + NEXT] = ref;
    words[ref + PREVIOUS] = last;
    words[ref + NEXT] = space;
    words[space + PREVIOUS] = ref;
    words[space + LENGTH]!++;
    words[ref + FLAGS]! |= space;
  }

  untrack(ref: Ref): void {
    const { words } = this;
    const space = words[ref + FLAGS]! & SPACE_BITS;
    if (space === 0) return;
    const previous = words[ref + PREVIOUS]!;
    const next = words[ref + NEXT]!;
    words[previous + NEXT] = next;
    words[next + PREVIOUS] = previous;
    words[space + LENGTH]!--;
    words[ref + FLAGS]! ^= space;
  }

  move(ref: Ref, space: Space): void {
    this.untrack(ref);
    this.append(ref, space);
  }

  /** Moves all of `from` to the end of `into`. */
  merge(from: Space, into: Space): void {
    for (let ref = this.next(from); ref !== from; ref = this.next(ref)) this.relabel(ref, into);
    this.splice(from, into);
  }

  /** Moves the members without updating their flags. The caller must {@linkcode relabel} each. */
  splice(from: Space, into: Space): void {
    if (this.size(from) > 0) this.spliceRun(from, this.next(from), from, this.size(from), into);
  }

  /**
   * Like {@linkcode splice}, for the `count` members from `first` up to but not including `end`.
   */
  spliceRun(from: Space, first: Ref, end: Ref, count: number, into: Space): void {
    const { words } = this;
    const before = words[first + PREVIOUS]!;
    const last = words[end + PREVIOUS]!;
    words[before + NEXT] = end;
    words[end + PREVIOUS] = before;
    words[from + LENGTH]! -= count;
    const tail = words[into + PREVIOUS]!;
    words[tail + NEXT] = first;
    words[first + PREVIOUS] = tail;
    words[last + NEXT] = into;
    words[into + PREVIOUS] = last;
    words[into + LENGTH]! += count;
  }

  /** Changes the space that the object's flags name, and leaves its links alone. */
  relabel(ref: Ref, space: Space): void {
    this.words[ref + FLAGS] = this.flags(ref) & ~SPACE_BITS | space;
  }

  /** Makes the list empty, and leaves the headers of its former members alone. */
  protected empty(space: Space): void {
    this.words[space + PREVIOUS] = this.words[space + NEXT] = space;
    this.words[space + LENGTH] = 0;
  }
}
