// The JSON lines protocol. docs/implementers.md describes it.

import { profiles } from "@pygc/gc-api";
import { z } from "zod";
import { CAPABILITIES } from "../scenario/capabilities.ts";
import { LIMITS } from "../scenario/scenario.ts";
import { scenarioFields, stepSchema } from "../scenario/schema.ts";

export const PROTOCOL_VERSION = 1;

const hello = z.object({ type: z.literal("hello"), protocol: z.literal(PROTOCOL_VERSION) })
  .describe("The first line to the target. It answers with an introduction.");

export const introduction = z.object({
  name: z.string().min(1),
  version: z.string(),
  profile: z.enum(profiles).optional(),
  capabilities: z.array(z.enum(CAPABILITIES)),
  refcounting: z.boolean().optional().describe("False if no object dies by reference count."),
}).describe("What the target is, and what it can do.");

const request = scenarioFields.extend({ type: z.literal("run"), steps: z.array(stepSchema) })
  .describe("A scenario for the target to run on a new heap. It answers with a response.");

export const response = z.union([
  z.object({
    id: z.string(),
    trace: z.array(z.string()).max(LIMITS.events + 1),
    stopped: z.string().optional().describe("Why it ended early, if a step raised an error."),
  }),
  z.object({ id: z.string(), skipped: z.string().describe("Why the target cannot run it.") }),
], "expected an id, and a trace of strings or the reason for a skip");

/** The JSON Schema of every line, in either direction. */
export function protocolSchema(): object {
  const $defs = Object.entries({ hello, introduction, request, response }).map(([name, schema]) => {
    const { $schema: _, ...definition } = z.toJSONSchema(schema, { io: "input" });
    return [name, definition] as const;
  });
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: `pygc conformance protocol, version ${PROTOCOL_VERSION}`,
    anyOf: $defs.map(([name]) => ({ $ref: `#/$defs/${name}` })),
    $defs: Object.fromEntries($defs),
  };
}
