import assert from "node:assert/strict";
import { takeSnapshot, toDot, toSvg } from "../mod.ts";
import { wiredLists } from "../testing/heaps.ts";

Deno.test("a picture is bounded, has a legend, and keeps the root", () => {
  const edges = Array.from({ length: 999 }, (_, i) => [i, i + 1] as const);
  const { gc, lists } = wiredLists(1000, edges, [0]);
  const dot = toDot(takeSnapshot(gc, { roots: { head: lists[0]! } }), { object: lists[500]! }, {
    depth: 9,
    maxNodes: 12,
  });
  assert.equal(dot.match(/^ {2}n\d+ \[/gm)!.length, 12);
  assert.match(dot, /Legend.*label="head\\n/s);
});

Deno.test("a long path wraps, and the heaviest neighbours are drawn", async () => {
  const chain = Array.from({ length: 29 }, (_, i) => [i, i + 1] as const);
  const leaves = Array.from({ length: 20 }, (_, i) => [29, 30 + i] as const);
  const { gc, lists } = wiredLists(51, [...chain, ...leaves, [49, 50]], [0]);
  const snapshot = takeSnapshot(gc, { roots: { head: lists[0]! } });
  const svg = await toSvg(snapshot, { object: lists[29]! });
  assert.ok(Number(svg.match(/<svg width="(\d+)pt"/)![1]) < 1000);
  assert.match(svg, /\[19\]/);
  assert.doesNotMatch(svg, /\[18\]/);
});

Deno.test("markup in labels is escaped in DOT and SVG", async () => {
  const { gc } = wiredLists(0, [], []);
  const type = '"]; x -> y [\\N <b>&amp;\0';
  gc.heap.defineClass(type).create();
  const svg = await toSvg(takeSnapshot(gc), { type });
  assert.equal(svg.match(/class="node"/g)!.length, 1);
  assert.ok(svg.includes("&quot;]; x &#45;&gt; y [\\N &lt;b&gt;&amp;amp;\uFFFD</text>"));
});
