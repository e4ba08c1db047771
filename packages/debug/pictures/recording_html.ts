import { ifGone } from "../recording/folder.ts";
import type { JudgedRecording } from "../recording/verdict.ts";
import { loadSnapshot } from "../snapshot/files.ts";
import { timeChart } from "./chart.ts";
import { figure, heading, page, paragraphs } from "./page.ts";
import { overview, processTitle, verdictSection } from "./verdicts.ts";

const MAX_PICTURES = 3;

/** For each process: its chart, its verdict, and a picture of each large leak. */
export async function recordingToHtml(
  { processes, unrecorded }: JudgedRecording,
  limit: number,
): Promise<string> {
  const parts = [paragraphs(overview(processes.map(({ verdict }) => verdict), unrecorded, limit))];
  for (const each of processes.slice(0, limit)) {
    const { leaks, file } = each.verdict;
    parts.push(
      heading(processTitle(each.verdict)),
      `<figure>${timeChart(each)}</figure>`,
      paragraphs(verdictSection(each.verdict)),
    );
    const drawn = leaks.filter(({ address }) => address).slice(0, MAX_PICTURES);
    const snapshot = drawn.length > 0 &&
      await loadSnapshot(file!, { redact: each.isRedacted }).catch(ifGone(undefined));
    if (!snapshot) continue;
    for (const { address, path } of drawn) {
      parts.push(paragraphs([path!]), await figure(snapshot, { address: address! }, 1));
    }
  }
  return page("Leak report", "Leaks over time", parts);
}
