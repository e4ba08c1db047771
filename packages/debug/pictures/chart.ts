// Draws one process's memory and collection pauses over time, as SVG.

import type { Judged } from "../verdict/judge.ts";
import { bytes, duration } from "./text.ts";

const [WIDTH, HEIGHT, LEFT, RIGHT] = [900, 330, 70, 880];
const SIZES = { top: 30, bottom: 200 };
const PAUSES = { top: 230, bottom: 300 };
const COLOURS = { resident: "#2f7ed8", explained: "#d9730d", pauses: "#9a60d1" };

type Point = readonly [time: number, value: number];
type Panel = typeof SIZES;

export function timeChart({ record: { started, samples }, verdict }: Judged): string {
  const resident = samples.filter((each) => each.resident > 0)
    .map((each): Point => [each.time, each.resident]);
  const pauses = samples.flatMap((each) => each.pauses)
    .map(([start, seconds]): Point => [start, seconds]);
  const span = Math.max(verdict.seconds, 1e-3);
  const x = (time: number) =>
    Math.round(LEFT + (RIGHT - LEFT) * Math.min(1, Math.max(0, (time - started) / span)));
  const [mostBytes, longest] = [highest([...resident, ...verdict.explained]), highest(pauses)];
  const y = ({ top, bottom }: Panel, share: number) => (bottom - (bottom - top) * share).toFixed(1);
  const line = (points: readonly Point[], colour: string) =>
    `<polyline fill="none" stroke="${colour}" stroke-width="2" points="${
      points.map(([time, size]) => `${x(time)},${y(SIZES, size / mostBytes)}`).join(" ")
    }"/>`;
  // Only the longest pause in each column of pixels is drawn, since it would cover the others.
  const columns = new Map(
    pauses.sort((a, b) => a[1] - b[1]).map(([time, seconds]) => [x(time), seconds]),
  );
  const bars = [...columns].map(([at, seconds]) =>
    `M${at} ${PAUSES.bottom}V${y(PAUSES, seconds / longest)}`
  );
  const gridLines = (panel: Panel, shares: number[], label: (share: number) => string) =>
    shares.map((share) =>
      `<path d="M${LEFT} ${y(panel, share)}H${RIGHT}" stroke="#8884"/>` +
      `<text x="${LEFT - 6}" y="${y(panel, share)}" dy="4" text-anchor="end">${label(share)}</text>`
    );
  return [
    `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-size="12" fill="currentColor" aria-label="Resident size, explained size and pauses over time">`,
    `<text x="${LEFT}" y="14"><tspan fill="${COLOURS.resident}">■</tspan> resident size <tspan dx="12" fill="${COLOURS.explained}">■</tspan> explained by objects <tspan dx="12" fill="${COLOURS.pauses}">■</tspan> pauses for collections</text>`,
    ...gridLines(SIZES, [0, 0.5, 1], (share) => bytes(Math.round(share * mostBytes))),
    ...gridLines(PAUSES, [0, 1], (share) => duration(share * longest)),
    ...[0, 0.25, 0.5, 0.75, 1].map((share) =>
      `<text x="${x(started + share * span)}" y="${HEIGHT - 10}" text-anchor="middle">${
        duration(share * span)
      }</text>`
    ),
    line(resident, COLOURS.resident),
    line(verdict.explained, COLOURS.explained),
    `<path d="${bars.join("")}" stroke="${COLOURS.pauses}" stroke-width="2"/>`,
    "</svg>",
  ].join("\n");
}

function highest(points: readonly Point[]): number {
  return points.reduce((most, [, value]) => Math.max(most, value), Number.MIN_VALUE);
}
