import { type Command, Option } from "commander";
import { SnapshotError } from "../errors.ts";
import { type PictureOptions, toDot, toSvg } from "../pictures/dot.ts";
import { writeHeapSnapshot } from "../pictures/heapsnapshot.ts";
import { toHtml } from "../pictures/html.ts";
import { toTraceEvents } from "../pictures/perfetto.ts";
import { recordingToHtml } from "../pictures/recording_html.ts";
import type { RedactOptions } from "../snapshot/files.ts";
import { maxModeFor, PRIVATE } from "../snapshot/privacy.ts";
import {
  command,
  judgeWithProgress,
  limitOption,
  load,
  output,
  redactOption,
  refuseOverwriting,
  selectorIn,
  type SelectorOptions,
  showProgress,
  statOf,
  wholeNumber,
  withSelector,
} from "./common.ts";
import { disclose } from "./disclosure.ts";

interface GraphOptions extends SelectorOptions, PictureOptions, RedactOptions {
  readonly format?: "svg" | "dot";
  readonly out?: string;
}

interface HtmlOptions extends SelectorOptions, RedactOptions {
  readonly baseline?: string;
  readonly limit: number;
  readonly out: string;
}

interface ExportOptions extends RedactOptions {
  readonly out: string;
}

export function pictureCommands(): Command[] {
  return [
    withSelector(command(
      "graph",
      "draw objects, their paths from a root and their neighbours",
      "graph heap.pygc --type Session --out why.svg",
    ))
      .argument("<file>", "a snapshot")
      .option("--depth <count>", "how far to follow neighbours", wholeNumber(0, 20), 1)
      .option("--max-nodes <count>", "the most objects to draw", wholeNumber(1, 500), 40)
      .addOption(
        new Option("--format <format>", "by default svg if --out ends in .svg, else dot")
          .choices(["svg", "dot"]),
      )
      .option("--out <file>", "write here, and not to stdout")
      .addOption(redactOption())
      .action(async (file: string, options: GraphOptions) => {
        refuseOverwriting(options.out, file);
        const snapshot = await load(file, options);
        const format = options.format ?? (/\.svg$/i.test(options.out ?? "") ? "svg" : "dot");
        const draw = format === "svg" ? toSvg : toDot;
        const picture = await draw(snapshot, selectorIn(snapshot, options), options);
        await output(picture, options.out, maxModeFor(snapshot));
        disclose("snapshot", options);
      }),

    withSelector(command(
      "report",
      "write one self-contained HTML page",
      "report after.pygc --baseline before.pygc --out report.html",
      "report heaps --out report.html",
    ))
      .argument("<file>", 'a snapshot, or the folder of "run"')
      .option("--baseline <file>", "an earlier snapshot to compare with")
      .addOption(limitOption())
      .requiredOption("--out <file>", "the page to write")
      .addOption(redactOption())
      .action(async (file: string, options: HtmlOptions) => {
        refuseOverwriting(options.out, file, options.baseline);
        if (statOf(file)?.isDirectory()) return reportRecording(file, options);
        const baseline = options.baseline === undefined
          ? undefined
          : await load(options.baseline, options);
        const snapshot = await load(file, options);
        const subject = (options.type ?? options.address) === undefined
          ? undefined
          : selectorIn(snapshot, options);
        const html = await toHtml(snapshot, { subject, baseline, limit: options.limit });
        await output(html, options.out, maxModeFor(snapshot, baseline));
        disclose("snapshot", options);
      }),

    command(
      "export",
      "convert a snapshot for Chrome DevTools' Memory panel, or a recording for Perfetto",
      "export heap.pygc --out heap.heapsnapshot",
      "export heaps --out trace.json",
    )
      .argument("<file>", 'a snapshot, or the folder of "run"')
      .requiredOption("--out <file>", "the .heapsnapshot or the trace to write")
      .addOption(redactOption())
      .action(async (file: string, options: ExportOptions) => {
        refuseOverwriting(options.out, file);
        if (statOf(file)?.isDirectory()) return exportRecording(file, options);
        await writeHeapSnapshot(await load(file, options), options.out);
        showProgress("");
        disclose("snapshot", options);
      }),
  ];
}

async function reportRecording(folder: string, options: HtmlOptions): Promise<void> {
  if ((options.baseline ?? options.type ?? options.address) !== undefined) {
    throw new SnapshotError("--baseline, --type and --address are for one snapshot, not a folder");
  }
  const html = await recordingToHtml(await judgeWithProgress(folder, options), options.limit);
  await output(html, options.out, PRIVATE);
  disclose("recording", options);
}

async function exportRecording(folder: string, options: ExportOptions): Promise<void> {
  const { processes } = await judgeWithProgress(folder, options);
  await output(toTraceEvents(processes), options.out, PRIVATE);
  disclose("trace", options);
}
