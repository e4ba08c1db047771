import { Command } from "commander";
import { makeReport, parseReport } from "../reports/report.ts";
import { readText } from "./files.ts";
import { examples } from "./options.ts";
import { type OutputOptions, outputReport, withOutput } from "./output.ts";

export function reportCommand(): Command {
  return withOutput(new Command("report"))
    .description("join JSON reports into one, in any format")
    .argument("<files...>", "reports from `run --format json`")
    .addHelpText("after", examples("report cpython.json pypy.json --out matrix.html"))
    .action((files: string[], options: OutputOptions) => {
      const reports = files.map((file) => parseReport(readText(file), file));
      outputReport(
        makeReport(reports.flatMap(({ runs }) => runs), reports.flatMap(({ claims }) => claims)),
        options,
      );
    });
}
