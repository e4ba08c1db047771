import { ifGone } from "../recording/folder.ts";
import type { JudgedRecording } from "../verdict/judge.ts";
import { loadSnapshot } from "../snapshot/files.ts";
import { timeChart } from "./chart.ts";
import { figure, heading, page, paragraphs } from "./page.ts";
import { overview, processTitle, verdictSection } from "./verdicts.ts";

const MAX_PICTURES = 3;

/**
 * Builds an HTML report with each process's chart, its verdict and pictures of its largest leaks.
 */
export async function recordingToHtml(
  recording: JudgedRecording,
  limit: number,
): Promise<string> {
  const parts = [paragraphs(overview(recording, limit))];
  for (const each of recording.processes.slice(0, limit)) {
    const { leaks, rising, file } = each.verdict;
    parts.push(
      heading(processTitle(each.verdict)),
      `<figure>${timeChart(each)}</figure>`,
      paragraphs(verdictSection(each.verdict)),
    );
    const drawn = [...leaks, ...rising].filter(({ address }) => address).slice(0, MAX_PICTURES);
    const snapshot = drawn.length > 0 &&
      await loadSnapshot(file!, { redact: each.isRedacted }).catch(ifGone(undefined));
    if (!snapshot) continue;
    for (const { address, path } of drawn) {
      parts.push(paragraphs([path!]), await figure(snapshot, { address: address! }, 1));
    }
  }
  return page("Leak report", "Leaks over time", parts);
}
