import assert from "node:assert/strict";
import { parseHeader, readCorpus } from "./corpus.ts";

Deno.test("a header gives the truth and the needs, and ends at the first other line", () => {
  const leak = "# truth: leak\r\n# finding: ^held .*A\n# python: 3.12\n# modules: a b.c\n";
  assert.deepEqual(parseHeader("x", `${leak}pass\n# A comment.`), {
    finding: /^held .*A/,
    python: "3.12",
    modules: ["a", "b.c"],
  });
  assert.equal(parseHeader("x", "# truth: healthy\n").finding, undefined);
});

Deno.test("a header that is missing, misspelt or at odds with itself is refused", () => {
  for (const source of ["pass", "# truth: leak", "# truth: healthy\n# finding: a"]) {
    assert.throws(() => parseHeader("x", source), /x needs "truth: leak"/);
  }
  assert.throws(() => parseHeader("x", "# truth: healthy\n# module: a"), /line: # module: a/);
});

Deno.test("the corpus has at least 40 programs, and at least half are healthy", () => {
  const corpus = readCorpus();
  assert.ok(corpus.length >= 40);
  assert.ok(2 * corpus.filter(({ finding }) => !finding).length >= corpus.length);
});
