// The bits of an object's flag word. The store keeps bits 3 to 12 for itself.

/**
 * Its count has dropped, or it is new, since a survey last looked. Only then can it be new garbage.
 */
export const DROPPED = 1 << 0;
/** A box whose value has yet to be disposed of. */
export const DISPOSES = 1 << 1;
/** It has owned fields, and its class fields may add hooks that its flags do not show yet. */
export const UNINSPECTED = 1 << 2;
/** It has references outside its cells, which the user's `traverse` and `clear` know of. */
export const HOST = 1 << 13;
export const TUPLE = 1 << 14;
export const DICT = 1 << 15;
export const WEAKREF = 1 << 16;
/** Cells are traversed and released last first. */
export const BACKWARD = 1 << 17;
/** Cells are key and value pairs, of which the value is traversed first. */
export const VALUE_FIRST = 1 << 18;
/** Cells are released one at a time, each while the later ones are still in place. */
export const SLOTTED = 1 << 19;
/** The type has no collector support: it is never tracked and never counted. */
export const OPTED_OUT = 1 << 20;
export const FINALIZER = 1 << 21;
export const LEGACY_FINALIZER = 1 << 22;
export const FINALIZED = 1 << 23;
export const WEAKLY_REFERENCED = 1 << 24;
/** A host object whose `clear` has run, and need not run again unless the program takes it back. */
export const CLEARED = 1 << 25;
/** `decref` has been called, so the constructor must have finished. */
export const ONCE_RELEASED = 1 << 26;
/** A survey has tallied it, and has found no path to it from outside so far. */
export const UNREACHED = 1 << 27;
/** A dict that has had a key other than a string since it was last cleared. */
export const GENERAL_KEYS = 1 << 28;
/**
 * An instance whose only cell is the dict of its attributes. No dict is one, so the bit is shared.
 */
export const ATTRIBUTE_DICT = GENERAL_KEYS;
/** A survey has seen no sign of life in it, and must hear if it gains a reference. */
export const WATCHED = 1 << 29;
/** A survey's search for groups has visited it, and has yet to put it in one. */
export const UNGROUPED = 1 << 30;
/** An open scope has read it and holds a reference, so reading it again adds none. */
export const READ_IN_SCOPE = 1 << 31;
