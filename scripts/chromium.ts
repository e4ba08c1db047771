import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { type Browser, chromium } from "playwright-core";

/** `$CHROMIUM`, or the first Chromium or Chrome on the PATH. */
export const CHROMIUM: string | undefined = process.env.CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) =>
      (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))
    )
    .find((path) => existsSync(path));

export function launchChromium(): Promise<Browser> {
  if (CHROMIUM === undefined) {
    throw new Error("Chromium is not on the PATH; set CHROMIUM to its path");
  }
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
}
