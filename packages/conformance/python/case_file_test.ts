import assert from "node:assert/strict";
import { parseCaseFile } from "./case_file.ts";

const parse = (header: string) =>
  parseCaseFile("collect.full/x", `${header}\n\nimport weakref\n\nassert weakref\n`);

Deno.test("a header gives the profiles, assumptions and contradiction, with any line ending", () => {
  const header = [
    "# claim: collect.full",
    "# profiles: 2.7 3.10..3.11 3.13.. except 3.14 3.13-generational",
    "# assumes: refcounting",
    "# contradiction: One",
    "#   sentence.",
  ];
  for (const ending of ["\n", "\r\n", "\r"]) {
    const parsed = parse(`\uFEFF${header.join(ending)}`);
    assert.deepEqual(parsed.profiles, ["2.7", "3.10", "3.11", "3.13", "3.14-generational", "3.15"]);
    assert.deepEqual(
      [parsed.assumesRefcounting, parsed.contradiction, parsed.needs, parsed.source],
      [true, "One sentence.", ["weakref"], "import weakref\n\nassert weakref\n"],
    );
  }
});

Deno.test("an error in a header is reported with the file's name", () => {
  const claim = "# claim: collect.full";
  for (
    const [header, message] of [
      ["import gc", /x\.py: the header has the line "import gc"/],
      ["# claim: collect.young\n# profiles: 3.12", /the folder's name/],
      [claim, /"# profiles:" must give some of 2\.2 2\.7/],
      [`${claim}\n# profiles: 3.7..`, /3\.7\.\. is no profile/],
      [`${claim}\n# profiles: 3.12..3.8`, /is no profile or range/],
      [`${claim}\n# profiles: 3.12\n# assumes: luck`, /takes refcounting and/],
    ] as const
  ) assert.throws(() => parse(header), message);
});
