import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { conformance, debug } from "./pythons/commands.ts";
import { inRepository } from "./repository.ts";

const PAGES = [
  "README.md",
  ...readdirSync(inRepository("docs")).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  ),
];

function anchorsOf(path: string): string[] {
  return [...Deno.readTextFileSync(path).matchAll(/^#+ (.*)/gm)]
    .map(([, title]) => title!.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

Deno.test("every link in the manual leads somewhere", () => {
  for (const page of PAGES.map(inRepository)) {
    for (
      const [link, file, anchor] of Deno.readTextFileSync(page).matchAll(
        /\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g,
      )
    ) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(
        existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
});

for (
  const [name, program] of Object.entries({ "pygc-conformance": conformance, "pygc-debug": debug })
) {
  Deno.test(`every command of ${name} has examples, and the options that the manual uses`, async () => {
    const commands = [
      ...(await program("--help")).stdout.matchAll(/^ {2}(?!help |pygc)([a-z]+) /gm),
    ].map(([, each]) => each!);
    assert.ok(commands.length >= 6);
    const manual = PAGES.map((page) => Deno.readTextFileSync(inRepository(page))).join("\n");
    for (const command of commands) {
      const { stdout } = await program(command, "--help");
      assert.ok(stdout.includes(`Examples:\n  ${name} ${command} `), command);
      for (
        const [, words] of manual.matchAll(
          new RegExp(`(?:${name}|task ${name.slice(5)}) ${command} (.*)`, "g"),
        )
      ) {
        for (const [option] of words!.split(" -- ")[0]!.matchAll(/--[a-z-]+/g)) {
          assert.ok(stdout.includes(`  ${option} `), `${command} ${option}`);
        }
      }
    }
  });
}
