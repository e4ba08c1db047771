import { cycles } from "../analysis/cycles.ts";
import { diff } from "../analysis/diff.ts";
import { top } from "../analysis/top.ts";
import { type ListOptions, type Selector, why } from "../analysis/why.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { figure, heading, page, paragraphs } from "./page.ts";
import { cyclesSection, diffSection, type Section, topSection, whySection } from "./sections.ts";

/** Options for {@linkcode toHtml}. */
export interface ReportOptions extends ListOptions {
  /** The objects to explain. The default is the type that grew most, or the largest retainer. */
  readonly subject?: Selector;
  /** An earlier snapshot to compare with. */
  readonly baseline?: Snapshot;
}

/**
 * Builds a report with the results of `top`, `why` and `cycles`, and of `diff` if there is a
 * baseline.
 *
 * @param snapshot The heap to report on.
 * @param options The objects to explain, a baseline, and the maximum length of each table.
 * @returns A self-contained HTML page, with no scripts and no external resources.
 * @throws {TypeError} If a snapshot is not from `takeSnapshot` or `readSnapshot`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, toHtml } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using session = gc.heap.defineClass("Session").create();
 * const html = await toHtml(takeSnapshot(gc), { subject: { type: "Session" } });
 * assert.match(html, /Why Session is alive/);
 * ```
 */
export async function toHtml(snapshot: Snapshot, options: ReportOptions = {}): Promise<string> {
  const largest = top(snapshot, options);
  const garbage = cycles(snapshot, options);
  const growth = options.baseline && diff(options.baseline, snapshot, options);
  const type = growth?.holders[0]?.types[0];
  const subject = options.subject ?? (type === undefined ? largest.retainers[0] : { type });
  const parts = [
    ...growth ? [section("What grew", diffSection(growth))] : [],
    ...subject ? [await explanation(snapshot, subject, options)] : [],
    section("Where the memory is", topSection(largest)),
    section("Dead cycles", cyclesSection(garbage)),
    ...garbage.groups[0] ? [await figure(snapshot, garbage.groups[0], 3)] : [],
  ];
  return page("Heap report", `Heap of ${snapshot.source}`, parts);
}

async function explanation(
  snapshot: Snapshot,
  subject: Selector,
  options: ListOptions,
): Promise<string> {
  const answer = why(snapshot, subject, options);
  const name = "type" in subject
    ? subject.type
    : "address" in subject
    ? subject.address
    : `${subject.object}`;
  return section(`Why ${name} is alive`, whySection(answer)) +
    (answer.objects > 0 ? await figure(snapshot, subject, 1) : "");
}

function section(title: string, parts: Section): string {
  return `${heading(title)}\n${paragraphs(parts)}`;
}
