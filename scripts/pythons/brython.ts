// Runs a Python script on Brython, which needs a browser: brython.ts SCRIPT

import { createRequire } from "node:module";
import { launchChromium } from "../chromium.ts";

const require = createRequire(import.meta.url);
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  page.on("console", (message) => message.text().trim() && console.log(message.text().trimEnd()));
  // Brython needs an origin and a place to look for modules. No request leaves the browser.
  await page.route("**/*", (route) => {
    const name = new URL(route.request().url()).pathname.slice(1);
    if (/^brython\w*\.js$/.test(name)) {
      return route.fulfill({
        path: require.resolve(`brython/${name}`),
        contentType: "text/javascript; charset=utf-8",
      });
    }
    if (name !== "") return route.fulfill({ status: 404 });
    const body = '<script src="brython.js"></script><script src="brython_stdlib.js"></script>';
    return route.fulfill({ body, contentType: "text/html" });
  });
  await page.goto("http://localhost/");
  // Brython throws Python's exceptions as plain objects, which Playwright would not describe.
  await page.evaluate(`try {
    void __BRYTHON__.runPythonSource(${JSON.stringify(Deno.readTextFileSync(Deno.args[0]!))});
  } catch (error) {
    throw error instanceof Error ? error : new Error(__BRYTHON__.error_trace(error));
  }`);
} finally {
  await browser.close();
}
