// Node and Deno open their inspector's port on SIGUSR1. But `run` also receives that signal when it
// is meant for the program, as when a server's logs are rotated.

import process from "node:process";

/** Deno may open the port before or after our listener runs, so we close it after each delay. */
const CLOSE_DELAYS_MS = [0, 5, 25, 100, 1000];

/** A listener is enough for Node. Deno opens the port regardless, so it is closed at once. */
export async function keepInspectorShut(): Promise<void> {
  const inspector = process.versions.deno ? await import("node:inspector") : undefined;
  // An inspector that is open already was requested by the user, and stays open.
  const delays = inspector && !inspector.url() ? CLOSE_DELAYS_MS : [];
  process.on("SIGUSR1", () => {
    for (const delay of delays) setTimeout(() => inspector?.close(), delay).unref();
  });
}
