import { conformanceTests, pygcAdapter } from "@pygc/conformance";

Deno.test("gc conformance", async (t) => {
  const adapter = pygcAdapter("3.12"); // yours here
  for (const test of conformanceTests(adapter, { tier: "documented", knownFailures: [] })) {
    await t.step(test);
  }
});
