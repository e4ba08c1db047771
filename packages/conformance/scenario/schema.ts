// With `import { z }`, a bundler could not tree-shake zod.
import * as z from "zod";
import { LIMITS, SCENARIO_VERSION, type Step } from "./scenario.ts";

const name = z.string().min(1).max(LIMITS.nameLength);
const moduleName = z.string().regex(/^[A-Za-z][A-Za-z0-9_]*$/, "expected a name in the gc module");
const generation = z.literal([0, 1, 2]);
const repeats = z.int().min(0).max(LIMITS.repeats);
const flags = z.union([z.int32(), z.array(moduleName)], "expected an integer or DEBUG_ names");
const atom = z.union([z.string(), z.number(), z.boolean(), z.null()], "expected a JSON atom");
const finalizer = z.literal(
  [null, "log", "resurrect", "unlink", "collect", "allocate", "legacy", "throw", "peek", "watch"],
);

interface Signature {
  readonly args: Readonly<Record<string, z.ZodType>>;
  readonly rest?: z.ZodType;
}

const NOTHING: Signature = { args: {} };
const ONE_NAME: Signature = { args: { name } };

export const SIGNATURES: Readonly<Record<Step[0], Signature>> = {
  object: { args: { name, finalizer } },
  instance: { args: { name, finalizer } },
  list: ONE_NAME,
  dict: ONE_NAME,
  set: ONE_NAME,
  tuple: { args: { name, items: z.array(name.nullable()).length(3) } },
  weakref: { args: { name, target: name, callback: z.literal([false, true, "throw"]) } },
  store: { args: { holder: name, slot: z.literal([0, 1, 2]), value: name.nullable() } },
  add_key: { args: { dict: name, key: name } },
  append: { args: { holder: name, gap: repeats, value: name } },
  ring: { args: { holder: name, count: repeats } },
  del: ONE_NAME,
  recover: ONE_NAME,
  is_tracked: ONE_NAME,
  is_finalized: ONE_NAME,
  refcount: ONE_NAME,
  deref: ONE_NAME,
  get_referrers: { args: { name }, rest: name },
  get_referents: { args: { name }, rest: name },
  collect: { args: { generation: generation.nullable() } },
  get_objects: { args: { generation: generation.nullable() } },
  collect_times: { args: { generation, times: repeats } },
  set_debug: { args: { flags } },
  debug_is: { args: { flags } },
  call: { args: { function: moduleName }, rest: atom },
  has: { args: { name: moduleName } },
  constant: { args: { name: moduleName } },
  add_callback: {
    args: { label: name, action: z.literal(["log", "throw", "collect", "keys", "rescue"]) },
  },
  audit: { args: { action: z.literal(["log", "veto"]) } },
  cycles: { args: { count: repeats } },
  churn: { args: { count: repeats, kept: repeats.min(1) } },
  garbage: NOTHING,
  clear_garbage: NOTHING,
  release: NOTHING,
  drop_cycles: NOTHING,
  freeze: NOTHING,
  unfreeze: NOTHING,
  get_stats: NOTHING,
  stats_keys: NOTHING,
  get_freeze_count: NOTHING,
  lists_itself: NOTHING,
  finalized: NOTHING,
  printed: NOTHING,
  remove_callback: NOTHING,
  shutdown: NOTHING,
};

export const stepSchema: z.ZodType = z.union(
  Object.entries(SIGNATURES).map(([op, { args, rest }]) => {
    const tuple = z.tuple([z.literal(op), ...Object.values(args)]);
    return rest ? tuple.rest(rest) : tuple;
  }),
);

/** `toScenario` checks the steps one by one, for better messages. Unknown fields are ignored. */
export const scenarioFields = z.object({
  version: z.literal(SCENARIO_VERSION).optional(),
  id: z.string().min(1),
  thresholds: z.tuple([z.int32(), z.int32(), z.int32()]).optional(),
  steps: z.array(z.unknown()).max(LIMITS.steps),
});

/** Describes the first validation error in one line. */
export function describeIssue({ issues: [issue] }: z.ZodError): string {
  return issue!.path.length > 0 ? `${issue!.path.join(".")}: ${issue!.message}` : issue!.message;
}
