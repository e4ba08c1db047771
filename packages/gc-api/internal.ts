/**
 * What `@pygc/debug` and the benchmarks need from this package. It is not public API: anything here may change in any
 * release.
 *
 * @module
 */

export { generationsBySpace, workDoneOn } from "./gc_heap.ts";
