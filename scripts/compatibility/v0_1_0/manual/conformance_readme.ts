import { conformanceTests, pygcAdapter } from "@pygc/conformance";

for (const { skip, fn } of conformanceTests(pygcAdapter("3.12"), { tier: "documented" })) {
  if (!skip) fn();
}
