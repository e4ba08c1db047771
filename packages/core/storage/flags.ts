// The bits of an object's flag word. The store keeps bits 3 to 12 for itself.

/**
 * The object is new, or its count has dropped since it was last marked. Only such an object can
 * have become garbage, so a slice starts at one.
 */
export const DECREMENTED = 1 << 0;
/** A box whose value has yet to be disposed of. */
export const DISPOSES = 1 << 1;
/** The object has owned fields, and nothing has yet checked whether its class fields add hooks. */
export const HOOKS_UNCHECKED = 1 << 2;
/** A hand-written host: the user's `traverse` and `clear` know of references outside its cells. */
export const HOST = 1 << 13;
export const TUPLE = 1 << 14;
export const DICT = 1 << 15;
export const WEAKREF = 1 << 16;
/** The cells are traversed and released from the last to the first, as in a list or tuple. */
export const BACKWARD = 1 << 17;
/** Cells are key and value pairs, of which the value is traversed first. */
export const VALUE_FIRST = 1 << 18;
/** Cells are released one at a time, each while the later ones are still in place. */
export const SLOTTED = 1 << 19;
/** The type lacks what CPython calls `Py_TPFLAGS_HAVE_GC`: it is never tracked, or in count 0. */
export const NO_GC_SUPPORT = 1 << 20;
export const FINALIZER = 1 << 21;
export const LEGACY_FINALIZER = 1 << 22;
export const FINALIZED = 1 << 23;
export const WEAKLY_REFERENCED = 1 << 24;
/** A host object whose `clear` has run, and need not run again unless the program takes it back. */
export const CLEARED = 1 << 25;
/** `decref` has been called, so the constructor must have finished. */
export const ONCE_RELEASED = 1 << 26;
/** An incremental pass has counted the object, and has found no path to it from a root so far. */
export const UNMARKED = 1 << 27;
/** A dict that has had a key other than a string since it was last cleared. */
export const GENERAL_KEYS = 1 << 28;
/**
 * An instance whose only cell is the dict of its attributes. It shares a bit that only dicts use.
 */
export const ATTRIBUTE_DICT = GENERAL_KEYS;
/**
 * Marking has passed this unmarked object, so the write barrier must log its next new reference.
 */
export const NEEDS_BARRIER = 1 << 29;
/** The component search has visited the object, and has not yet put it in a component. */
export const ON_COMPONENT_STACK = 1 << 30;
/** An open scope holds a reference to the object, so reading it again adds no other. */
export const READ_IN_SCOPE = 1 << 31;
