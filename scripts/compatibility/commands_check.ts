import assert from "node:assert/strict";
import { readJson } from "../packages.ts";
import { conformance, debug } from "../pythons/commands.ts";
import { released, releasedLines } from "./release.ts";

/** Each flag with whether it takes a value, and then each of its choices. */
function optionsIn(help: string): string[] {
  const [, section = ""] = /^Options:\n(.*?)(\n\n|$(?!\n))/ms.exec(help) ?? [];
  return section.split(/\n(?= {2}-)/).flatMap((entry) => {
    const [, flags, value = ""] = /^ {2}(-[\w-]+(?:, -[\w-]+)*)( [<[])?/.exec(entry)!;
    const [, choices = ""] = /\(choices:(.*?)(default:|\))/s.exec(entry) ?? [];
    return flags!.split(", ").flatMap((flag) => [
      flag + value,
      ...(choices.match(/".*?"/g) ?? []).map((choice) => `${flag} ${choice}`),
    ]);
  });
}

/** The usage line without the names of its arguments. */
function shapeOf(help: string): string {
  return help.split("\n")[0]!.replace(/([<[])[\w-]+/g, "$1");
}

for (const [name, program] of Object.entries({ conformance, debug })) {
  for (const before of Deno.readTextFileSync(released(`help/${name}.txt`)).split(/^(?=Usage: )/m)) {
    const command = /^Usage: \S+ (\w+)/.exec(before)?.slice(1) ?? [];
    Deno.test(`${[`pygc-${name}`, ...command].join(" ")} takes all that the release's did`, async () => {
      const { stdout } = await program(...command, "--help");
      assert.equal(shapeOf(stdout), shapeOf(before));
      const today = optionsIn(stdout);
      assert.deepEqual(optionsIn(before).filter((option) => !today.includes(option)), []);
    });
  }
}

Deno.test("each command takes the options that ef9d458 added", async () => {
  const added = readJson<Record<string, string[]>>("scripts/compatibility/ef9d458/options.json");
  for (const [words, options] of Object.entries(added)) {
    const [name, command] = words.split(" ");
    const { stdout } = await (name === "debug" ? debug : conformance)(command!, "--help");
    assert.ok(stdout.startsWith(`Usage: pygc-${words} `), words);
    assert.deepEqual(options.filter((option) => !optionsIn(stdout).includes(option)), [], words);
  }
});

Deno.test("compare's JSON has the fields that it had in ef9d458", async () => {
  type Comparison = { differences: { id: string }[] };
  const before = readJson<Comparison>("scripts/compatibility/ef9d458/compare.json");
  const { stdout } = await conformance("compare", "3.12", "3.13-generational", "--json");
  const today: Comparison = JSON.parse(stdout);
  const shapeOf = (data: object) => Object.entries(data).map(([key, it]) => `${key} ${typeof it}`);
  assert.deepEqual({ ...today, differences: [] }, { ...before, differences: [] });
  for (const old of before.differences) {
    assert.deepEqual(
      shapeOf(today.differences.find(({ id }) => id === old.id) ?? {}),
      shapeOf(old),
    );
  }
});

async function outcomesOf(...args: string[]): Promise<{ case: string; outcome: string }[]> {
  const { stdout } = await conformance("run", "--format=json", ...args);
  return JSON.parse(stdout).runs[0].results;
}

Deno.test("the release's adapter passes what it passed, and its known failures still hold", async () => {
  const results = await outcomesOf(
    `--adapter=${released("programs/tracing_adapter.ts")}`,
    `--known-failures=${released("files/known_failures.txt")}`,
  );
  const outcomes = new Map(results.map((result) => [result.case, result.outcome]));
  for (const id of releasedLines("programs/tracing_adapter_passes.txt")) {
    assert.equal(outcomes.get(id), "pass", id);
  }
  for (const id of releasedLines("files/known_failures.txt").slice(1)) {
    assert.match(`${outcomes.get(id)} ${id}`, /^(known-failure|skip) /);
  }
});

Deno.test("the release's JSON lines target passes the cases that it passed", async () => {
  const ids = ["collect.full/young", "collect.full/old"];
  const target = ["--jsonl", "--", "python3", released("programs/released_target.py")];
  const results = await outcomesOf(...ids.map((id) => `--case=${id}`), ...target);
  assert.deepEqual(results.map(({ outcome }) => outcome), ["pass", "pass"]);
});
