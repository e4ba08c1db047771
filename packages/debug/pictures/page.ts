// Building blocks for the HTML reports, which have no scripts and no external resources.

import type { Selector } from "../analysis/why.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { toSvg } from "./dot.ts";
import type { Section, Table } from "./sections.ts";
import { escapeHtml } from "./text.ts";

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif }
body { margin: 2rem auto; padding: 0 1rem; max-width: 70rem }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { padding: .25rem .7rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top }
td { font: .85rem/1.5 ui-monospace, monospace; overflow-wrap: anywhere }
.figure { text-align: right; white-space: nowrap }
figure { margin: 0; overflow-x: auto }
svg { max-width: 100%; height: auto }`;

export function page(title: string, headline: string, parts: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
<h1>${escapeHtml(headline)}</h1>
${parts.join("\n")}
</html>
`;
}

export function heading(text: string): string {
  return `<h2>${escapeHtml(text)}</h2>`;
}

export function paragraphs(section: Section): string {
  return section
    .map((part) => typeof part === "string" ? `<p>${escapeHtml(part)}</p>` : table(part))
    .join("\n");
}

export async function figure(
  snapshot: Snapshot,
  subject: Selector,
  depth: number,
): Promise<string> {
  const svg = await toSvg(snapshot, subject, { depth });
  return `<figure>${svg.slice(svg.indexOf("<svg"))}</figure>`;
}

function table({ numericColumns, head, rows }: Table): string {
  const cell = (tag: string, text: string, column: number) =>
    `<${tag}${column < numericColumns ? ' class="figure"' : ""}>${escapeHtml(text)}</${tag}>`;
  const row = (tag: string, cells: readonly string[]) =>
    `<tr>${cells.map((text, i) => cell(tag, text, i)).join("")}</tr>`;
  return ["<table>", row("th", head), ...rows.map((each) => row("td", each)), "</table>"].join(
    "\n",
  );
}
