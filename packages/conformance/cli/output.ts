import process from "node:process";
import { type Command, Option } from "commander";
import { htmlReport } from "../reports/html.ts";
import { junitReport } from "../reports/junit.ts";
import type { Report } from "../reports/report.ts";
import { textReport } from "../reports/text.ts";
import { isFinding } from "../suite/result.ts";
import { writeText } from "./files.ts";

const FORMATS = { text: textReport, json: prettyJson, junit: junitReport, html: htmlReport };
const EXTENSIONS: Record<string, keyof typeof FORMATS> = {
  json: "json",
  xml: "junit",
  html: "html",
};

export interface OutputOptions {
  readonly format?: keyof typeof FORMATS;
  readonly out?: string;
  readonly verbose?: true;
}

export function withOutput(command: Command): Command {
  const format = new Option("--format <format>", "by default that of --out's extension, or text");
  return command
    .addOption(format.choices(Object.keys(FORMATS)))
    .option("--out <file>", "write the report here, and print the text one")
    .option("--verbose", "show every finding in the text report, and not only the causes");
}

/** Prints or writes the report, and sets the exit code to 1 if the report has findings. */
export function outputReport(report: Report, { format, out, verbose }: OutputOptions): void {
  const extension = /\.(json|xml|html)(\.gz)?$/i.exec(out ?? "")?.[1]?.toLowerCase() ?? "";
  const text = FORMATS[format ?? EXTENSIONS[extension] ?? "text"](report, { verbose });
  process.stdout.write(out === undefined ? text : textReport(report, { verbose }));
  if (out !== undefined) writeText(out, text);
  if (report.runs.some(({ results }) => results.some(isFinding))) process.exitCode = 1;
}

export function prettyJson(data: unknown): string {
  return `${JSON.stringify(data, null, 2)}\n`;
}
