// This module lays out one heap. Each area is a band across the picture, with its objects in a
// grid, and Graphviz routes the references around them.

import { instance, type Viz } from "@viz-js/viz";
import type { Area, DrawnObject } from "./run.ts";
import { NODE } from "./shared.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Band {
  readonly area: Area;
  readonly count: number;
  readonly top: number;
  readonly height: number;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly bands: readonly Band[];
  /** Each object's point is the centre of its box. */
  readonly objects: readonly (DrawnObject & Point)[];
  readonly arrows: readonly { readonly path: string; readonly isWeak: boolean }[];
}

export interface HeapToDraw {
  /** These areas get a band even if they are empty. */
  readonly areas: readonly Area[];
  readonly objects: readonly DrawnObject[];
}

interface GraphvizOutput {
  readonly objects: readonly { pos: string }[];
  readonly edges?: readonly { pos?: string; style?: string }[];
}

const POINTS_PER_INCH = 72;
const COLUMNS = 3;
const CELL = { width: NODE.width + 40, height: NODE.height + 32 };
const LEFT_MARGIN = 28;
const TITLE_HEIGHT = 28;
const BAND_GAP = 6;
/** Routing more references than this takes too long, so they become straight lines. */
const MAX_ROUTED = 100;

let graphviz: Promise<Viz> | undefined;

export async function layOut({ areas, objects }: HeapToDraw): Promise<Picture> {
  const bands: Band[] = [];
  const placed: (DrawnObject & Point)[] = [];
  let top = 0;
  for (const area of new Set([...areas, ...objects.map(({ area }) => area).sort()])) {
    const members = objects.filter((object) => object.area === area);
    placed.push(...members.map((object, i) => ({ ...object, ...cellAt(i, top + TITLE_HEIGHT) })));
    const height = TITLE_HEIGHT + Math.ceil(members.length / COLUMNS) * CELL.height;
    bands.push({ area, count: members.length, top, height });
    top += height + BAND_GAP;
  }
  const width = LEFT_MARGIN + COLUMNS * CELL.width;
  return { width, height: top - BAND_GAP, bands, objects: placed, arrows: await route(placed) };
}

/** Rows run in alternate directions, so that objects made one after the other are neighbours. */
function cellAt(index: number, top: number): Point {
  const [row, place] = [Math.floor(index / COLUMNS), index % COLUMNS];
  const column = row % 2 === 0 ? place : COLUMNS - 1 - place;
  return {
    x: LEFT_MARGIN + column * CELL.width + NODE.width / 2,
    y: top + row * CELL.height + NODE.height / 2 + 10,
  };
}

async function route(objects: readonly (DrawnObject & Point)[]): Promise<Picture["arrows"]> {
  // Graphviz is given numbers as names, so that it cannot take a label for markup.
  const names = new Map(objects.map(({ id }, index) => [id, `${index}`]));
  const edges = objects.flatMap(({ id, references, weakTarget }) =>
    [...references, ...weakTarget ? [weakTarget] : []].map((target) => ({
      tail: names.get(id)!,
      head: names.get(target)!,
      attributes: { style: target === weakTarget ? "dashed" : "solid" },
    }))
  );
  if (edges.length === 0) return [];
  const output = (await (graphviz ??= instance())).renderJSON({
    graphAttributes: {
      layout: "nop",
      splines: edges.length <= MAX_ROUTED,
      esep: "+10",
      sep: "+12",
    },
    nodeAttributes: {
      shape: "box",
      label: "",
      fixedsize: true,
      width: NODE.width / POINTS_PER_INCH,
      height: NODE.height / POINTS_PER_INCH,
    },
    nodes: objects.map(({ x, y }, i) => ({ name: `${i}`, attributes: { pos: `${x},${-y}` } })),
    edges,
  }) as GraphvizOutput;
  // Graphviz moves the drawing to its own origin, so the first object's position gives the offset.
  const origin = parsePoint(output.objects[0]!.pos);
  const toPicture = (text: string): string => {
    const { x, y } = parsePoint(text);
    return `${Math.round(x - origin.x + objects[0]!.x)},${
      Math.round(origin.y - y + objects[0]!.y)
    }`;
  };
  return (output.edges ?? []).filter(({ pos }) => pos).map(({ pos, style }) => {
    // Graphviz gives the arrow's tip first, and then the points of the curves.
    const [tip, start, ...curves] = pos!.split(" ").map(toPicture);
    return { path: `M${start} C${curves.join(" ")} L${tip}`, isWeak: style === "dashed" };
  });
}

function parsePoint(text: string): Point {
  const [x, y] = text.split(",").slice(-2).map(Number);
  return { x: x!, y: y! };
}
