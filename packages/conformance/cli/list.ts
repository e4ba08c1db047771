import type { ProfileName } from "@pygc/gc-api";
import { Command } from "commander";
import { ALL_CLAIMS } from "../cases/catalogue.ts";
import { UNTESTABLE } from "../cases/untestable.ts";
import { loadAllCases } from "../python/all_cases.ts";
import { pythonOf } from "../python/readable/mod.ts";
import { selectCases } from "../suite/select.ts";
import { examples, filterFrom, type FilterOptions, profileOption, withFilters } from "./options.ts";

export function listCommand(): Command {
  return withFilters(
    new Command("list").addOption(profileOption("only what applies to this profile")),
  )
    .description("list the claims and their cases; with --case, as Python")
    .option("--untestable", "list the statements that no case can check, with the reasons")
    .addHelpText(
      "after",
      examples(
        "list --profile 3.13 --tier documented",
        "list --case collect.young",
        "list --untestable",
      ),
    )
    .action(async (options: FilterOptions & { profile?: ProfileName; untestable?: true }) => {
      if (options.untestable) {
        for (const { text, link, reason } of UNTESTABLE) {
          console.log(`${text}\n  ${link}\n  ${reason}`);
        }
        return;
      }
      const cases = selectCases(await loadAllCases(), options.profile, filterFrom(options));
      for (const { id, tier, text, link } of ALL_CLAIMS) {
        const own = cases.filter(({ claim }) => claim === id);
        if (own.length > 0) console.log(`${id} (${tier}): ${text}\n  ${link}`);
        for (const each of own) {
          console.log(`  ${each.id}${"source" in each ? " (for Python targets)" : ""}`);
          if (each.contradiction) console.log(`    Contradiction: ${each.contradiction}`);
          if (options.case) console.log(`${pythonOf(each).replace(/^(?=.)/gm, "      ")}\n`);
        }
      }
    });
}
