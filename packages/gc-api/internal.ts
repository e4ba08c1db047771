/**
 * What `@pygc/debug` needs from this package. It is not public API: anything here may change in any
 * release.
 *
 * @module
 */

export { generationsBySpace } from "./gc_heap.ts";
