// One place for every object that either side ever has, so that nothing moves.

import { instance } from "@viz-js/viz";
import type { Figure } from "./frames.ts";
import { GAP, NODE } from "./terms.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The centre of each figure, by its id. */
  readonly places: ReadonlyMap<string, Point>;
  /** An SVG path for each reference, by the ids of its holder and then its target. */
  readonly routes: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

interface Drawing {
  readonly bb: string;
  readonly objects?: readonly { name: string; pos: string }[];
  readonly edges?: readonly { tail: number; head: number; pos?: string }[];
}

const POINTS_PER_INCH = 72;
/** More objects than this wind through a grid, since a chain of them would be one thin line. */
const MAX_RANKED = 16;
const GRID_COLUMNS = 4;
/** Beyond this, leading references around the objects takes too long. */
const MAX_ROUTED = 100;
const MARGIN = GAP / 2 + 4;

export async function layOut(figures: Iterable<Figure>): Promise<Layout> {
  const targets = new Map<string, Set<string>>();
  for (const { id, references, weakTarget } of figures) {
    const known = targets.get(id) ?? [];
    targets.set(id, new Set([...known, ...references, ...weakTarget ? [weakTarget] : []]));
  }
  const ids = [...targets.keys()];
  // Graphviz sees numbers alone, so a label cannot be taken for markup.
  const numbers = new Map(ids.map((id, number) => [id, `${number}`]));
  const gap = GAP / POINTS_PER_INCH;
  const isRanked = ids.length <= MAX_RANKED;
  const columns = Math.max(2, Math.round(0.8 * Math.sqrt(ids.length)));
  const drawing = (await instance()).renderJSON({
    graphAttributes: isRanked
      ? { nodesep: gap, ranksep: gap, pack: GAP, packmode: `array_it${columns}` }
      : { layout: "nop", splines: ids.length <= MAX_ROUTED },
    nodeAttributes: {
      shape: "box",
      label: "",
      fixedsize: true,
      width: NODE.width / POINTS_PER_INCH,
      height: NODE.height / POINTS_PER_INCH,
    },
    nodes: ids.map((_, i) => ({
      name: `${i}`,
      attributes: isRanked ? undefined : { pos: inGrid(i) },
    })),
    edges: ids.flatMap((id) =>
      [...targets.get(id)!].map((to) => ({ tail: numbers.get(id)!, head: numbers.get(to)! }))
    ),
  }) as Drawing;

  const [left, bottom, right, top] = drawing.bb.split(",").map(Number) as [number, ...number[]];
  const point = (text: string): Point => {
    const [x, y] = text.split(",").slice(-2).map(Number);
    return { x: Math.round(x! - left + MARGIN), y: Math.round(top! - y! + MARGIN) };
  };
  const nodes = (drawing.objects ?? []).map(({ name, pos }) => [ids[+name]!, point(pos)] as const);
  const routes = new Map(ids.map((id) => [id, new Map<string, string>()]));
  for (const { tail, head, pos } of drawing.edges ?? []) {
    if (pos) routes.get(nodes[tail]![0])!.set(nodes[head]![0], pathOf(pos.split(" ").map(point)));
  }
  const [width, height] = [right! - left + 2 * MARGIN, top! - bottom! + 2 * MARGIN];
  return { width, height, places: new Map(nodes), routes };
}

function inGrid(number: number): string {
  const [row, place] = [Math.floor(number / GRID_COLUMNS), number % GRID_COLUMNS];
  const column = row % 2 === 0 ? place : GRID_COLUMNS - 1 - place;
  return `${column * (NODE.width + GAP)},${-row * (NODE.height + GAP)}`;
}

/** Graphviz gives the arrow's tip first, and then the points of the curves. */
function pathOf([tip, start, ...curves]: Point[]): string {
  const text = ({ x, y }: Point) => `${x},${y}`;
  return `M${text(start!)} C${curves.map(text).join(" ")} L${text(tip!)}`;
}
