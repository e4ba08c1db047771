// This module bundles the playground into one page, which holds the worker's code as a string.

import { createHash } from "node:crypto";
import { build, type BuildOptions, type Plugin, stop } from "esbuild";
import { inRepository } from "../repository.ts";

/** This plugin resolves the packages to their source, so that a stale `dist` is never bundled. */
const FROM_SOURCE: Plugin = {
  name: "pygc",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@pygc\// }, ({ path }) => {
      const [, name, entry = "mod"] = path.split("/");
      return { path: inRepository(`packages/${name}/${entry}.ts`) };
    }),
};

export async function buildPage(): Promise<string> {
  try {
    const worker = await bundle("engine/worker.ts");
    const script = await bundle("page/main.tsx", { WORKER_SOURCE: JSON.stringify(worker) });
    const style = await bundle("page/style.css");
    // The policy forbids every request, and every script but the page's own.
    const policy = [
      "default-src 'none'",
      `script-src 'sha256-${
        createHash("sha256").update(script).digest("base64")
      }' 'wasm-unsafe-eval'`,
      "worker-src blob:",
      "style-src 'unsafe-inline'",
    ].join("; ");
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>pygc playground</title>
<style>${style}</style>
<body>
<noscript>The playground needs JavaScript.</noscript>
<script>${script}</script>
</html>
`;
  } finally {
    await stop();
  }
}

async function bundle(entry: string, define: BuildOptions["define"] = {}): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [inRepository(`scripts/playground/${entry}`)],
    bundle: true,
    minify: true,
    // The page shows the names of error classes and host types, so minifying must keep them.
    keepNames: true,
    target: "es2022",
    jsx: "automatic",
    jsxImportSource: "preact",
    plugins: [FROM_SOURCE],
    logOverride: { "empty-import-meta": "silent" },
    write: false,
    define,
  });
  // esbuild escapes "</script", but after "<!--" a browser may miss the script's true end.
  return outputFiles[0]!.text.replaceAll("<!--", "\\x3c!--");
}
