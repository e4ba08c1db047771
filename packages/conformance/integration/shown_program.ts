// Runs a scenario as a report shows it, and judges it as its reader would: by its asserts, and by
// whether its hooks print what its comments say.

import { linesOf } from "../python/readable/mod.ts";
import type { Case } from "../suite/case.ts";
import { eventsMatch, eventsOf, observed } from "../suite/events.ts";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { run } from "../../../scripts/pythons/commands.ts";

/** Brings stderr and the errors of hooks to stdout, in the words of a trace. */
const PRELUDE = `
import os, sys
class Stderr(object):
    line = ""
    def write(self, text, write=sys.stdout.write):
        lines = (self.line + text).split("\\n")
        self.line = lines.pop()
        for line in lines:
            write("unraisable\\n" if line.startswith("Exception Runtime") else "stderr " + line + "\\n")
    def flush(self): pass
sys.unraisablehook = lambda _: sys.stdout.write("unraisable\\n")`;

export async function passesAsShown(python: readonly string[], each: Case): Promise<boolean> {
  using folder = scratch();
  const shutsDown = each.steps.at(-1)![0] === "shutdown";
  const lines = linesOf(each);
  const marked = lines.flatMap(({ text, place }, i) =>
    place && place !== lines[i - 1]?.place ? [`os.write(1, b"@${place}\\n")`, text] : [text]
  );
  const redirect = shutsDown ? [] : ["sys.stderr = sys.__stderr__ = Stderr()"];
  const source = [PRELUDE, ...redirect, ...marked, 'print("@end")', ""].join("\n");
  // The marks bypass `print`, which allocates. With -u its output stays in order with them.
  const { status, stdout, stderr } = await run(
    [...python, "-u", "-W", "always::ResourceWarning", folder.write("case.py", source)],
  );
  const trace = [...traceIn(stdout), ...shutsDown ? shutdownEvents(each, stderr) : []];
  const expect = eventsOfHooks(each);
  return status === 0 && eventsMatch(expect, observed({ ...each, expect }, trace));
}

function traceIn(stdout: string): string[] {
  return stdout.split("@end\n")[0]!.split("@step ").slice(1).flatMap((part) => {
    const [step, ...events] = part.trimEnd().split("\n");
    return events.map((event) => `${step} ${event.trimEnd()}`);
  });
}

/** A step that is an expression gives its own event last, and the program asserts that one. */
function eventsOfHooks(each: Case): string[] {
  return each.steps.flatMap((step, i) => {
    const events = eventsOf(each.expect, i);
    const ownWord = step[0] === "call" ? step[1] : step[0];
    if (events.at(-1)?.split(" ")[0] === ownWord) events.pop();
    return events.map((event) => `${i} ${event}`);
  });
}

function shutdownEvents({ steps }: Case, stderr: string): string[] {
  const [, warning] = /ResourceWarning: (.*)/.exec(stderr) ?? [];
  const listed = stderr.match(/ at 0x/g)?.length ?? 0;
  return [
    `warned ${warning !== undefined}`,
    ...warning === undefined ? [] : [`warning ${warning}`],
    `listed ${listed > 0 && listed >= steps.filter((step) => step[2] === "legacy").length}`,
  ].map((event) => `${steps.length - 1} ${event}`);
}
