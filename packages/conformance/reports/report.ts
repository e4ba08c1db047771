import { z } from "zod";
import { ALL_CLAIMS } from "../cases/catalogue.ts";
import { InputError, messageOf } from "../input_error.ts";
import { describeIssue } from "../scenario/schema.ts";
import type { Claim } from "../suite/case.ts";
import { OUTCOMES, type Result } from "../suite/result.ts";

const FORMAT = "pygc-conformance-report";
/** Version 2 adds the outcome `blocked`. A report without one is written as version 1. */
const VERSION = 2;

/** The part of a claim that a report stores, so that another release can read the report. */
export type ReportedClaim = Omit<Claim, "profiles">;

/** The results of one implementation against one profile. */
export interface SuiteRun {
  readonly name: string;
  readonly version: string;
  readonly profile: string;
  /** The command line that made the run, without filters or output. */
  readonly rerun: { readonly options: readonly string[]; readonly command: readonly string[] };
  readonly note?: string;
  readonly results: readonly Result[];
}

export interface Report {
  readonly format: typeof FORMAT;
  readonly version: 1 | typeof VERSION;
  readonly claims: readonly ReportedClaim[];
  readonly runs: readonly SuiteRun[];
}

const strings = z.array(z.string());
const schema: z.ZodType<Report> = z.object({
  format: z.literal(FORMAT),
  version: z.literal([1, VERSION]),
  claims: z.array(z.object({
    id: z.string(),
    text: z.string(),
    link: z.url({ protocol: /^https$/ }),
    tier: z.enum(["documented", "cpython"]),
  })),
  runs: z.array(z.object({
    name: z.string(),
    version: z.string(),
    profile: z.string(),
    rerun: z.object({ options: strings, command: strings }),
    note: z.string().optional(),
    results: z.array(z.object({
      case: z.string(),
      claim: z.string(),
      outcome: z.enum(OUTCOMES),
      cause: z.string().optional(),
      reason: z.string().optional(),
      expected: strings.optional(),
      actual: strings.optional(),
      python: z.string().optional(),
    })),
  })),
});

/** Claims in `known`, such as those from a parsed report, override this release's. */
export function makeReport(
  runs: readonly SuiteRun[],
  known: readonly ReportedClaim[] = [],
): Report {
  const used = new Set(runs.flatMap(({ results }) => results.map(({ claim }) => claim)));
  const byId = new Map(
    [...ALL_CLAIMS, ...known].map(({ id, text, link, tier }) => [id, { id, text, link, tier }]),
  );
  const hasBlocked = runs.some(({ results }) => results.some((it) => it.outcome === "blocked"));
  return {
    format: FORMAT,
    version: hasBlocked ? VERSION : 1,
    claims: [...byId.values()].filter(({ id }) => used.has(id)),
    runs,
  };
}

export function parseReport(text: string, file: string): Report {
  let data: { format?: unknown; version?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not JSON (${messageOf(error)}). Make it with --format json`);
  }
  if (data?.format !== FORMAT) throw new InputError(`${file} is not a conformance report`);
  if (typeof data.version === "number" && data.version > VERSION) {
    throw new InputError(
      `${file} has version ${data.version}, and this release reads up to ${VERSION}. Upgrade @pygc/conformance`,
    );
  }
  const result = schema.safeParse(data);
  if (!result.success) throw new InputError(`${file}: ${describeIssue(result.error)}`);
  return result.data;
}

export function titleOf({ name, version, profile }: SuiteRun): string {
  return `${name} ${version}, profile ${profile}`;
}
