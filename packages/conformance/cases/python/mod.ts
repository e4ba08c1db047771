import type { PythonCase } from "../../suite/case.ts";
import { COLLECTING } from "./collecting.ts";
import { CYCLES } from "./cycles.ts";
import { DEBUGGING } from "./debugging.ts";
import { EXAMPLES } from "./examples.ts";
import { IN_USE } from "./in_use.ts";
import { INSPECTING } from "./inspecting.ts";
import { MONITORING } from "./monitoring.ts";
import { REFERENCES } from "./references.ts";
import { SCHEDULING } from "./scheduling.ts";

/** Every case that is plain Python. */
export const pythonCases: readonly PythonCase[] = [
  ...COLLECTING,
  ...CYCLES,
  ...IN_USE,
  ...SCHEDULING,
  ...INSPECTING,
  ...REFERENCES,
  ...EXAMPLES,
  ...MONITORING,
  ...DEBUGGING,
];
