import assert from "node:assert/strict";
import { chmodSync, readFileSync, statSync } from "node:fs";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { readRecording } from "../recording/folder.ts";
import { debug } from "../../../scripts/pythons/commands.ts";
import { inRepository } from "../../../scripts/repository.ts";
import { OLDEST_AND_NEWEST } from "../../../scripts/pythons/python3.ts";

const PREFIX = "hunter";
const NUMBER = "4111222233334444";
const SECRET = new RegExp(`${PREFIX}|${NUMBER}`);
const PROGRAM = inRepository("packages/debug/testing/secretive.py");
const KEYS = ["string", "ordered", "bag", "-header", " global", "context"]
  .map((name) => PREFIX + name).concat(NUMBER);

for (const { path: python, version } of OLDEST_AND_NEWEST) {
  Deno.test(`${version}: each output has secrets, says so, and has none with --redact`, async () => {
    using folder = scratch();
    const heaps = folder.path("heaps");
    const code = `exec(open(${JSON.stringify(PROGRAM)}).read())`;
    const command = [python, "-c", `'${PREFIX}code'; ${code}`, heaps, PREFIX];
    const ran = await debug("run", "--out", heaps, "--every", "0.5", "--", ...command);
    assert.equal(ran.status, 0, ran.stderr);
    const { snapshots } = (await readRecording(heaps))[0]!;
    const [before, after] = [snapshots[1]!.path, snapshots[4]!.path];
    // Before 3.10 a recording has `sys.argv`, which lacks the code.
    const argument = /^3\.[89]\./.test(version) ? `heaps ${PREFIX}` : `${PREFIX}code`;
    const items = [after, "--type", "Item"];
    const cases: [args: string[], out: string, secrets: string[], name: string][] = [
      [
        ["why", ...items, "--limit=99"],
        "",
        [...KEYS, `${PREFIX}task`, `${PREFIX}file`],
        "BY_TUPLE",
      ],
      [["why", ...items, "--limit=99", "--json"], "", KEYS, "BY_BYTES"],
      [["cycles", after, "--limit=999"], "", [`${PREFIX}cycle`], "dict"],
      [["top", after, "--json"], "", [`${PREFIX}leak`], "LEAK"],
      [["diff", before, after, "--json"], "", [`${PREFIX}leak`], "LEAK"],
      [["graph", after, "--type", "bytearray"], "a.dot", [`${PREFIX}leak`], "LEAK"],
      [["graph", after, "--type", "bytearray"], "a.svg", [`${PREFIX}leak`], "LEAK"],
      [["report", ...items, "--limit=99", "--baseline", before], "a.html", KEYS, "BY_STRING"],
      [["export", after], "a.heapsnapshot", KEYS, "payload"],
      [["report", heaps], "b.html", [argument, `${PREFIX}leak`], "LEAK"],
      [["export", heaps], "b.json", [argument], "resident size"],
    ];
    for (const [args, out, secrets, name] of cases) {
      const [plain, redacted] = await Promise.all([[], ["--redact"]].map(async (flag) => {
        if (!out) return (await debug(...args, ...flag)).stdout;
        const path = folder.write(`${flag.length}${out}`, "earlier");
        chmodSync(path, 0o644);
        const { stderr } = await debug(...args, ...flag, "--out", path);
        assert.match(
          stderr,
          flag.length > 0 ? /is redacted, .* only the name/ : /holds .*--redact/,
        );
        assert.equal(statSync(path).mode & 0o777, 0o600, out);
        return readFileSync(path, "utf8");
      }));
      const what = `${args[0]} ${out}`;
      assert.deepEqual(secrets.filter((secret) => !plain!.includes(secret)), [], what);
      assert.doesNotMatch(redacted!, SECRET, what);
      assert.ok(redacted!.includes(name), `${what} has lost ${name}`);
    }

    chmodSync(after, 0o644);
    const page = folder.path("mixed.html");
    await debug("report", after, "--baseline", before, "--out", page);
    assert.equal(statSync(page).mode & 0o777, 0o600, "the baseline is private");
  });
}
