import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";
import { inChromium } from "../../../scripts/testing/in_chromium.ts";
import { takeSnapshot, toHtml } from "../mod.ts";

const NASTY = `</svg><script>document.title = "run"</script>"\\&amp;`;

inChromium("the heap report shows the path and its picture, and escapes markup in labels", () => {
  const gc = createGc("3.12");
  const session = gc.heap.defineClass(NASTY).create();
  const cache = gc.heap.dict([["<b>", session]]);
  return toHtml(takeSnapshot(gc, { roots: { cache } }), { subject: { type: NASTY } });
}, async (page) => {
  assert.equal(await page.title(), "Heap report");
  assert.ok(
    (await page.locator("td").allTextContents()).some((text) =>
      text.startsWith(`cache['<b>'] -> ${NASTY}`)
    ),
  );
  const drawn = await page.locator("svg text").allTextContents();
  for (const text of [NASTY, "['<b>']", "Legend"]) assert.ok(drawn.includes(text), text);
  assert.ok((await page.locator("svg").boundingBox())!.width > 200);
});
