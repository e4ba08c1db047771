// Tells the user which of their program's text an output file contains, before they share it.

import { printable } from "../pictures/text.ts";
import type { RedactOptions } from "../snapshot/files.ts";

const KEYS = "strings and numbers that it uses as keys or names";
const NAMES = "the names of its types, modules, functions, variables, attributes and source files";

/** For each kind of file, `data` is what `--redact` removes and `rest` is what it keeps. */
const CONTENTS = {
  snapshot: { data: KEYS, rest: NAMES },
  recording: {
    data: `its command lines, error messages, and ${KEYS}`,
    rest: `the name of each executable, and ${NAMES}`,
  },
  trace: { data: "its command lines", rest: "the name of each executable" },
};

/** Writes the notice to stderr. Without `out`, the notice describes what was written to stdout. */
export function disclose(
  kind: keyof typeof CONTENTS,
  { out, redact }: RedactOptions & { readonly out?: string },
): void {
  const { data, rest } = CONTENTS[kind];
  const subject = out === undefined ? "The output" : printable(out);
  console.error(
    redact
      ? `${subject} is redacted, and of the program's text holds only ${rest}.`
      : `${subject} may show the program's secrets, since it holds ${data}; --redact leaves those out.`,
  );
}
