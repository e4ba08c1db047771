// Builds the playground, opens it from disk in real Chromium, and clicks through it.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { cases, compareProfiles } from "@pygc/conformance";
import { scratch } from "../testing/scratch.ts";
import { launchChromium } from "../chromium.ts";
import { inRepository } from "../repository.ts";

const NASTY = `<img src=x onerror="document.title='run'">"];\\`;

const EXACT = { exact: true };

type Open = (address?: string, options?: BrowserContextOptions) => Promise<Page>;

async function idle(page: Page): Promise<void> {
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
  await page.locator("main").waitFor();
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
}

async function press(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name }).click();
  await idle(page);
}

const side = (page: Page, which: number) => page.locator(".side").nth(which);
const events = (page: Page, which: number) => side(page, which).locator("li").allTextContents();
const position = (page: Page) => page.locator("output span").textContent();
const linkTo = (steps: unknown[]) =>
  `#${new URLSearchParams({ program: JSON.stringify({ steps }) })}`;

const CHECKS: Record<string, (open: Open) => Promise<void>> = {
  async "steps, goes back and plays, and objects keep their places"(open) {
    const page = await open();
    assert.deepEqual(await page.locator(".side h2").allTextContents(), ["3.12", "3.13"]);
    const places = () =>
      page.locator('[data-label="a"]').evaluateAll((all) =>
        all.map((each) => each.getAttribute("transform"))
      );
    const [place] = await places();
    assert.deepEqual(await page.locator(".area-name").allTextContents(), ["generation 1", "old"]);
    assert.equal(await page.locator(".reference.weak").count(), 2);
    for (let i = 0; i < 4; i++) await press(page, "Step →");
    assert.deepEqual(await places(), [place, place]);
    assert.equal(await side(page, 0).locator(".object.garbage").count(), 2);
    await press(page, "Play");
    await page.getByText("12 of 12").waitFor();
    await press(page, "← Back");
    assert.deepEqual((await events(page, 0)).slice(0, 4), [
      "the callback of w runs",
      "a.__del__ runs",
      "b.__del__ runs",
      "collect gives 2",
    ]);
    await press(page, "First difference");
    assert.equal(await position(page), "6 of 12");
  },

  async "works from the keyboard"(open) {
    const page = await open();
    await page.keyboard.press("ArrowRight");
    await idle(page);
    assert.equal(await position(page), "7 of 12");
    const line = page.locator(".listing li :focus");
    for (let i = 0; i < 20 && await line.count() === 0; i++) await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowUp");
    await line.getByText("gc.collect(0)").waitFor();
    await page.getByLabel("Name", EXACT).first().focus();
    await page.keyboard.type("mine\n");
    await page.getByText("13 of 13").waitFor();
    assert.equal(await page.locator('[data-label="mine"]').count(), 2);
    await page.getByLabel("Remove step 13").press("Enter");
    await page.getByText("12 of 12").waitFor();
    await line.getByText("gc.collect()").waitFor();
  },

  async "builds a program, explains a wrong step, and a link reproduces it"(open) {
    const page = await open();
    await page.getByLabel("The left profile").selectOption("2.7");
    await press(page, "Start empty");
    await page.getByLabel("kind", EXACT).first().selectOption("object with __del__");
    await press(page, "Make");
    await page.getByLabel("Name", EXACT).first().fill("a");
    await press(page, "Make");
    assert.match(await page.locator(".listing .mistake").innerText(), /"a" already exists/);
    await page.getByRole("form", { name: "Link" }).getByLabel("target").selectOption("a");
    for (const name of ["Link", "Drop", "Call"]) await press(page, name);
    assert.match((await side(page, 0).locator(".object").textContent())!, /held by gc\.garbage/);
    assert.deepEqual(await events(page, 1), ["a.__del__ runs", "collect gives 1", "freed: a"]);
    await page.getByLabel("call", EXACT).selectOption("freeze()");
    await press(page, "Call");
    assert.match(await page.locator(".listing .mistake").innerText(), /On 2\.7: .*no freeze/);
    await page.waitForURL(/freeze/);
    const copy = await open(new URL(page.url()).hash);
    assert.equal(
      await copy.locator(".stage").innerHTML(),
      await page.locator(".stage").innerHTML(),
    );
  },

  async "Back returns to a program that was replaced, and Forward and reloading keep the step"(
    open,
  ) {
    const page = await open(linkTo([["list", "mine"]]));
    await press(page, "First example");
    await press(page, "Step →");
    await page.waitForURL(/step=1&/);
    await press(page, "Step →");
    await page.waitForURL(/step=2&/);
    await page.goBack();
    await page.getByText("1 of 1", EXACT).waitFor();
    await page.goForward();
    await page.getByText("2 of 12").waitFor();
    await page.reload();
    await page.getByText("2 of 12").waitFor();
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
    assert.equal(await position(page), `0 of ${longest.steps.length}`);
    assert.equal(await page.getByLabel("A scenario").locator("option").count(), cases.length + 1);
  },

  async "keeps what comes from a link as text"(open) {
    const page = await open(`${linkTo([["object", NASTY, "log"], [NASTY]])}&left=${NASTY}`);
    assert.equal(await page.locator(".object").first().getAttribute("data-label"), NASTY);
    assert.match(await page.getByRole("alert").first().innerText(), /left cannot be read: “<img/);
    assert.match(await page.locator(".listing .mistake").innerText(), /no such step/);
    assert.equal(await page.locator("img").count(), 0);
    const broken = await open("#program={&shape=constructor&left-thresholds=0_0_0");
    assert.equal(await broken.getByRole("alert").count(), 3);
    assert.equal(await position(broken), "6 of 12");
  },

  async "charts pauses in a worker, and follows the sliders"(open) {
    const page = await open();
    await press(page, "Pauses");
    const totals = async (which: number) =>
      (await side(page, which).locator("dd").allTextContents())
        .map((text) => Number(text.replaceAll(",", "")));
    const [[collections, longest], [, increment]] = [await totals(0), await totals(1)];
    assert.ok(increment! < longest! / 5);
    assert.equal(await page.locator("canvas").count(), 4);
    assert.ok(page.workers().length > 0);
    assert.ok(await page.getByText("pygc's own and not CPython's").isVisible());
    await side(page, 0).getByLabel("threshold0").fill("7000");
    await idle(page);
    assert.ok(Math.abs((await totals(0))[0]! - collections! / 10) < 5);
    await page.waitForURL(/left-thresholds=7000_10_10/);
  },

  async "fits a phone, in light and dark"(open) {
    const backgrounds = new Set();
    for (const [view, colorScheme] of [["steps", "light"], ["pauses", "dark"]] as const) {
      const viewport = { width: 340, height: 640 };
      const page = await open(`#view=${view}`, { viewport, colorScheme });
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), viewport.width);
      backgrounds.add(await page.evaluate("getComputedStyle(document.body).backgroundColor"));
    }
    assert.equal(backgrounds.size, 2);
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
