// One side's heap. Objects never move, so each generation's area forms around its members.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Figure } from "../engine/frames.ts";
import type { Layout, Point } from "../engine/layout.ts";
import { GAP, NODE } from "../engine/terms.ts";

/** Neighbours' tiles overlap a little, and so join into one area. */
const TILE = { width: NODE.width + GAP + 2, height: NODE.height + GAP + 2 };
/** A picture is scrolled rather than made smaller than this, and never made larger than that. */
const SCALE = { least: 0.6, most: 1.25 };
const MAX_LABEL = 9;

export function HeapPicture(
  { figures, layout }: { figures: readonly Figure[]; layout: Layout },
): JSX.Element {
  const { width, height, places, routes } = layout;
  const at = ({ id }: Figure) => places.get(id)!;
  const frame = useRef<HTMLDivElement>(null);
  const newest = figures.at(-1);
  useEffect(() => {
    const box = frame.current!;
    if (!newest) return;
    box.scrollTop = at(newest).y / height * box.scrollHeight - box.clientHeight * 0.7;
    box.scrollLeft = at(newest).x / width * box.scrollWidth - box.clientWidth / 2;
  }, [newest?.id, layout]);
  const arrow = ({ id }: Figure, target: string, kind: string) => (
    <path key={`${id} ${target}`} class={kind} d={routes.get(id)!.get(target)} />
  );
  const opensItsArea = (figure: Figure) =>
    !figures.some((other) => other.area === figure.area && comesJustBefore(at(other), at(figure)));
  return (
    <div ref={frame} class="picture" tabIndex={width > 500 || height > 400 ? 0 : undefined}>
      {figures.length === 0 && <p class="quiet vacant">No object with a name is alive.</p>}
      <svg
        viewBox={`0 0 ${width} ${height}`}
        style={{ minWidth: `${width * SCALE.least}px`, maxWidth: `${width * SCALE.most}px` }}
        role="img"
        aria-label={figures.map(describe).join(" ") || "An empty heap"}
      >
        {figures.map((figure) => (
          <rect
            key={figure.id}
            data-area={figure.area}
            {...boxAround(at(figure), TILE)}
            rx={4}
          />
        ))}
        {figures.filter(opensItsArea).map((figure) => {
          const { x, y } = boxAround(at(figure), TILE);
          return <text key={figure.id} class="area-name" x={x + 6} y={y + 13}>{figure.area}</text>;
        })}
        {figures.flatMap((figure) => [
          ...[...new Set(figure.references)].map((target) => arrow(figure, target, "reference")),
          figure.weakTarget && arrow(figure, figure.weakTarget, "reference weak"),
        ])}
        {figures.map((figure) => <Body key={figure.id} figure={figure} place={at(figure)} />)}
      </svg>
    </div>
  );
}

function Body({ figure, place }: { figure: Figure; place: Point }): JSX.Element {
  const { label, type, count, holders, isGarbage } = figure;
  const { x, y } = boxAround({ x: 0, y: 0 }, NODE);
  const tag = isGarbage ? "garbage" : cut(holders.join(", "), 2 * MAX_LABEL);
  const tagSize = { width: 7 * tag.length + 12, height: 16 };
  // In the corner, since arrows leave from the middle.
  const tagPlace = { x: x + Math.max(tagSize.width / 2 - 20, 10), y: 3 - y };
  return (
    <g
      class={isGarbage ? "object garbage" : "object"}
      data-label={label}
      transform={`translate(${place.x} ${place.y})`}
    >
      <title>{describe(figure)}</title>
      <rect class="body" x={x} y={y} {...NODE} rx={7} />
      <text class="label" x={x + 9} y={-5}>{cut(label, MAX_LABEL)}</text>
      <text class="type" x={x + 9} y={9}>{cut(type, MAX_LABEL)}</text>
      <circle cx={-x - 15} cy={8} r={10} />
      <text class="count" x={-x - 15} y={12}>{count}</text>
      {tag && (
        <g class="tag">
          <rect {...boxAround(tagPlace, tagSize)} rx={8} />
          <text x={tagPlace.x} y={tagPlace.y + 4}>{tag}</text>
        </g>
      )}
    </g>
  );
}

export function Legend(): JSX.Element {
  return (
    <p class="legend">
      <svg width={0} height={0} aria-hidden="true">
        <marker
          id="tip"
          viewBox="0 0 9 8"
          refX={9}
          refY={4}
          markerWidth={6}
          orient="auto"
          markerHeight={6}
        >
          <path d="M0,0 L9,4 L0,8 z" />
        </marker>
      </svg>
      <span>
        <i class="count">2</i> reference count
      </span>
      <span>
        <i class="tag">a</i> held by this variable
      </span>
      <span>
        <i class="tag garbage">garbage</i> no variable reaches it
      </span>
      <span>
        <i class="line" /> reference
      </span>
      <span>
        <i class="line weak" /> weak
      </span>
    </p>
  );
}

function describe({ label, type, count, area, holders, isGarbage }: Figure): string {
  const held = holders.length > 0 ? `, held by ${holders.join(" and ")}` : "";
  return `${label}: ${type}, count ${count}, ${area}${held}${isGarbage ? ", garbage" : ""}.`;
}

/** Whether the first tile touches the second, from above or from its left. */
function comesJustBefore(first: Point, second: Point): boolean {
  const [across, down] = [second.x - first.x, second.y - first.y];
  return Math.abs(across) < TILE.width && Math.abs(down) < TILE.height &&
    (across > 0 || across === 0 && down > 0);
}

function boxAround({ x, y }: Point, size: typeof NODE): Point & typeof NODE {
  return { x: x - size.width / 2, y: y - size.height / 2, ...size };
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
