// These tests build the playground, open it from disk in Chromium, and use it.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { cases, compareProfiles } from "@pygc/conformance";
import { scratch } from "../testing/scratch.ts";
import { launchChromium } from "../chromium.ts";
import { inRepository } from "../repository.ts";
import { VERSION_1_LINK } from "./testing/links.ts";

const MARKUP = `<img src=x onerror="document.title='run'">"];\\`;

const EXACT = { exact: true };

type Open = (address?: string, options?: BrowserContextOptions) => Promise<Page>;

/** Waits until the page has run its program and drawn its pictures. */
async function idle(page: Page): Promise<void> {
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
  await page.locator("main").waitFor();
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
}

async function press(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name }).click();
  await idle(page);
}

async function type(page: Page, source: string): Promise<void> {
  await editor(page).fill(source);
  await page.waitForURL((url) => new URLSearchParams(url.hash.slice(1)).get("code") === source);
  await idle(page);
}

const editor = (page: Page): Locator => page.getByLabel("The program", EXACT);
const side = (page: Page, which: number): Locator => page.locator(".side").nth(which);
const textsOf = (parent: Page | Locator, selector: string): Promise<string[]> =>
  parent.locator(selector).allTextContents();
const position = (page: Page): Promise<string> => page.locator("output span").innerText();

const CHECKS: Record<string, (open: Open) => Promise<void>> = {
  async "steps by button, by key and by line number, and plays"(open) {
    const page = await open();
    assert.ok(await page.locator(".profiles").getByText("No Python release runs").isVisible());
    assert.deepEqual(await textsOf(page, ".side h2"), ["3.12", "3.13"]);
    assert.deepEqual(await textsOf(side(page, 1), ".area-name"), ["young", "old"]);
    assert.equal(await side(page, 0).locator(".object.garbage").count(), 2);
    await press(page, "Play");
    await page.getByText("step 11 of 11").waitFor();
    assert.deepEqual(await textsOf(side(page, 0), "li"), [
      "__del__ of a runs",
      "__del__ of b runs",
      "freed: a, b",
      "now generation 2: box",
    ]);
    assert.match(await side(page, 0).locator(".output").innerText(), /b\ncollected 2\n$/);
    await press(page, "First difference");
    await page.keyboard.press("ArrowLeft");
    await page.getByText("step 6 of 11").waitFor();
    await page.locator(".cm-lineNumbers").getByText("10", EXACT).click();
    await page.locator(".current").getByText('"a"').waitFor();
    assert.equal(await position(page), "step 3 of 11");
  },

  async "runs what is typed, marks errors in place, and a link reproduces it"(open) {
    const page = await open("#left=2.7");
    await page.getByLabel("An example").selectOption({ label: "An empty program" });
    await page.getByText("step 1 of 1", EXACT).waitFor();
    await editor(page).press("Control+End");
    await page.keyboard.type("for i in range(2):\nprint(i)");
    await page.keyboard.press("ArrowLeft");
    await page.getByText("step 2 of 2").waitFor();
    assert.deepEqual(await textsOf(page, ".output"), ["0\n1\n", "0\n1\n"]);
    await type(page, "import gc\na = []\ngc.freeze()\nprint(b)\nwhile a: pass");
    assert.deepEqual(await textsOf(page, ".cm-line:has(+ .diagnostic)"), [
      "gc.freeze()",
      "print(b)",
      "while a: pass",
    ]);
    assert.match(
      (await textsOf(page, ".diagnostic")).join("\n"),
      /^On 2\.7: AttributeError.*\nOn 3\.13: NameError.*\nNot supported: while/,
    );
    const copy = await open(new URL(page.url()).hash);
    assert.equal(
      await copy.locator(".stage").innerText(),
      await page.locator(".stage").innerText(),
    );
    await page.goBack();
    await page.getByText("step 1 of 1", EXACT).waitFor();
    assert.equal((await editor(page).innerText()).trim(), "import gc");
  },

  async "opens a link of version 1 as a read-only scenario, with its set-up in view"(open) {
    const page = await open(VERSION_1_LINK);
    assert.equal(await position(page), "step 10 of 12");
    assert.equal(await editor(page).getAttribute("contenteditable"), "false");
    assert.ok(await editor(page).getByText("gc.disable()").isVisible());
    assert.equal(await page.locator(".reference.weak").count(), 2);
    await press(page, "Step →");
    await page.waitForURL(/step=11&/);
    await page.reload();
    await page.getByText("step 11 of 12").waitFor();
  },

  async "offers the differences and the suite"(open) {
    const page = await open("#left=3.8&right=3.9");
    const differences = compareProfiles("3.8", "3.9");
    assert.ok(differences.length > 0);
    for (const { summary } of differences) {
      await page.getByLabel("A difference").selectOption({ label: summary });
      await idle(page);
      await press(page, "First difference");
    }
    const longest = cases.toSorted((a, b) => b.steps.length - a.steps.length)[0]!;
    await page.getByLabel("A scenario").selectOption({ label: longest.id });
    await idle(page);
    assert.equal(await position(page), `step 0 of ${longest.steps.length}`);
    assert.equal(await page.getByLabel("A scenario").locator("option").count(), cases.length + 1);
  },

  async "keeps what is typed or linked as text"(open) {
    const program = JSON.stringify({ steps: [["object", MARKUP, "log"], [MARKUP]] });
    const page = await open(`#${new URLSearchParams({ program, left: MARKUP, right: "3.12" })}`);
    assert.equal(await page.locator(".object").first().getAttribute("data-label"), MARKUP);
    assert.match(await page.getByRole("alert").innerText(), /left cannot be read: “<img/);
    assert.match(await page.locator(".diagnostic").innerText(), /no such step/);
    assert.equal(await page.locator("img[src=x]").count(), 0);
    await page.getByLabel("An example").selectOption({ index: 1 });
    await idle(page);
    await type(page, `text = ${JSON.stringify(MARKUP)}\nprint(text)\n{}[text]`);
    assert.equal(await page.locator(".output").first().innerText(), `${MARKUP}\n`);
    assert.match(await page.locator(".diagnostic").innerText(), /^KeyError: '<img/);
    assert.equal(await page.locator("img[src=x]").count(), 0);
  },

  async "charts pauses in a worker, and follows the sliders"(open) {
    const page = await open("#view=pauses");
    const totals = async (which: number): Promise<number[]> =>
      (await side(page, which).locator("dd").allTextContents())
        .map((text) => Number(text.replace(/\D/g, "")));
    const [[collections, longest], [, increment]] = [await totals(0), await totals(1)];
    assert.ok(increment! < longest! / 5);
    assert.equal(await page.locator("canvas").count(), 4);
    assert.ok(page.workers().length > 0);
    assert.ok(await page.getByText("pygc's own, and not CPython's").isVisible());
    await side(page, 0).getByLabel("threshold0").fill("7000");
    await idle(page);
    assert.ok(Math.abs((await totals(0))[0]! - collections! / 10) < 5);
    await page.waitForURL(/left-thresholds=7000_10_10/);
  },

  async "fits a phone, in light and dark"(open) {
    const viewport = { width: 340, height: 640 };
    const page = await open("#left=3.13&right=3.13", { viewport, colorScheme: "light" });
    const width = (): Promise<number> => page.evaluate("document.documentElement.scrollWidth");
    const background = (): Promise<string> =>
      page.evaluate("getComputedStyle(document.body).backgroundColor");
    const light = await background();
    assert.equal(await width(), viewport.width);
    await page.emulateMedia({ colorScheme: "dark" });
    await press(page, "Pauses");
    assert.equal(await width(), viewport.width);
    assert.notEqual(await background(), light);
  },
};

Deno.test("the playground", { sanitizeOps: false, sanitizeResources: false }, async (test) => {
  using folder = scratch();
  const path = folder.path("a page.html");
  const built = await new Deno.Command(Deno.execPath(), {
    args: ["task", "playground", "--out", path],
    cwd: inRepository(""),
  }).output();
  assert.ok(built.success, new TextDecoder().decode(built.stderr));
  const url = pathToFileURL(path).href;
  assert.ok(new TextDecoder().decode(built.stdout).includes(url));

  const browser = await launchChromium();
  try {
    for (const [name, check] of Object.entries(CHECKS)) {
      await test.step(name, async () => {
        const surprises: string[] = [];
        await check(async (address = "", options = {}) => {
          const page = await browser.newPage({ offline: true, ...options });
          page.on("pageerror", (error) => surprises.push(error.message));
          page.on("console", (message) => surprises.push(message.text()));
          page.on("request", (request) => {
            if (request.url() !== url && !request.url().startsWith("blob:")) {
              surprises.push(request.url());
            }
          });
          await page.goto(url + address);
          await idle(page);
          return page;
        });
        for (const context of browser.contexts()) await context.close();
        assert.deepEqual(surprises, []);
      });
    }
  } finally {
    await browser.close();
  }
});
