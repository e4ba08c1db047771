import type { PythonCase } from "../../suite/case.ts";

/** Every case that is plain Python. */
export const pythonCases: readonly PythonCase[] = [];
