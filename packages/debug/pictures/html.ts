import { cycles } from "../analysis/cycles.ts";
import { diff } from "../analysis/diff.ts";
import { top } from "../analysis/top.ts";
import { type ListOptions, type Selector, why } from "../analysis/why.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { toSvg } from "./dot.ts";
import {
  cyclesSection,
  diffSection,
  type Section,
  type Table,
  topSection,
  whySection,
} from "./sections.ts";
import { escapeHtml } from "./text.ts";

/** What a report has besides the largest types and the cycles. */
export interface ReportOptions extends ListOptions {
  /** The objects to explain and draw. By default, the type that grew most or the largest object. */
  readonly subject?: Selector;
  /** An earlier snapshot to compare with. */
  readonly baseline?: Snapshot;
}

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif }
body { margin: 2rem auto; padding: 0 1rem; max-width: 70rem }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { padding: .25rem .7rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top }
td { font: .85rem/1.5 ui-monospace, monospace; overflow-wrap: anywhere }
.figure { text-align: right; white-space: nowrap }
figure { margin: 0; overflow-x: auto }
svg { max-width: 100%; height: auto }`;

/** One HTML page, with no script and nothing to fetch. */
export async function toHtml(snapshot: Snapshot, options: ReportOptions = {}): Promise<string> {
  const largest = top(snapshot, options);
  const garbage = cycles(snapshot, options);
  const growth = options.baseline && diff(options.baseline, snapshot, options);
  const subject = options.subject ?? growth?.grown[0] ?? largest.retainers[0];
  const parts = [
    ...growth ? [section("What grew", diffSection(growth))] : [],
    ...subject ? [await explanation(snapshot, subject, options)] : [],
    section("Where the memory is", topSection(largest)),
    section("Dead cycles", cyclesSection(garbage)),
    ...garbage.groups[0] ? [await figure(snapshot, garbage.groups[0], 3)] : [],
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Heap report</title>
<style>${STYLE}</style>
<h1>Heap of ${escapeHtml(snapshot.source)}</h1>
${parts.join("\n")}
</html>
`;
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

async function figure(snapshot: Snapshot, subject: Selector, depth: number): Promise<string> {
  const svg = await toSvg(snapshot, subject, { depth });
  return `<figure>${svg.slice(svg.indexOf("<svg"))}</figure>`;
}

function section(title: string, parts: Section): string {
  const body = parts.map((part) =>
    typeof part === "string" ? `<p>${escapeHtml(part)}</p>` : table(part)
  );
  return [`<h2>${escapeHtml(title)}</h2>`, ...body].join("\n");
}

function table({ figures, head, rows }: Table): string {
  const row = (tag: string, cells: readonly string[]) =>
    `<tr>${
      cells.map((cell, i) =>
        `<${tag}${i < figures ? ' class="figure"' : ""}>${escapeHtml(cell)}</${tag}>`
      ).join("")
    }</tr>`;
  return `<table>\n${
    [row("th", head), ...rows.map((cells) => row("td", cells))].join("\n")
  }\n</table>`;
}
