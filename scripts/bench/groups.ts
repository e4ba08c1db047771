import { EVERYDAY } from "./everyday.ts";
import { INTERPRETERS } from "./interpreter/interpreters.ts";
import { APPENDING, SETTING } from "./mutations.ts";
import type { Workloads } from "./workload.ts";
import { COLLECTIONS, HEADLINE } from "./workloads.ts";

/** Workloads that share a table. */
export interface Group {
  readonly title: string;
  readonly workloads: Workloads;
  /** Whether a process uses many types of object before it times anything. */
  readonly manyTypes?: true;
  /** Whether the workloads run in one process, and not each in its own. */
  readonly together?: true;
}

export const GROUPS: Readonly<Record<string, Group>> = {
  headline: { title: "Headline", workloads: HEADLINE },
  collections: { title: "Other collections", workloads: COLLECTIONS },
  setting: { title: "Setting", workloads: SETTING, manyTypes: true, together: true },
  appending: { title: "Appending", workloads: APPENDING, manyTypes: true },
  everyday: { title: "Everyday programs", workloads: EVERYDAY, manyTypes: true, together: true },
  // The counted interpreters share an evaluator. In one process they would slow it for one another,
  // and leave the plain one alone.
  interpreter: { title: "An interpreter", workloads: INTERPRETERS, manyTypes: true },
};
