// Node and Deno take SIGUSR1 for an order to open their inspector's port, but `run` gets that
// signal whenever it is meant for the program, as when a server's logs are rotated.

import process from "node:process";

/** Deno may act on the signal before or after our listener does. */
const CLOSING_MILLISECONDS = [0, 5, 25, 100, 1000];

/** A listener is enough for Node. Deno opens the port regardless, so it is closed at once. */
export async function keepInspectorShut(): Promise<void> {
  const close = process.versions.deno ? await closer() : undefined;
  process.on("SIGUSR1", () => {
    if (close) { for (const wait of CLOSING_MILLISECONDS) setTimeout(close, wait).unref(); }
  });
}

/** Nothing if the user has asked for the inspector. */
async function closer(): Promise<(() => void) | undefined> {
  const inspector = await import("node:inspector");
  return inspector.url() ? undefined : () => inspector.close();
}
