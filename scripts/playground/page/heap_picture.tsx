// These components draw one heap as SVG, and the legend that both heaps share.

import type { JSX } from "preact";
import type { Picture, Point } from "../engine/layout.ts";
import type { DrawnObject } from "../engine/run.ts";
import { counted, NODE, truncate } from "../engine/shared.ts";

/** A box has room for this many characters in a line. */
const MAX_LABEL = 10;
const MAX_TYPE = 8;
const MAX_TAG = 12;

export function HeapPicture({ picture }: { picture: Picture }): JSX.Element {
  const { width, height, bands, objects, arrows } = picture;
  return (
    <div class="picture">
      <svg
        viewBox={`0 0 ${width} ${height}`}
        role="img"
        aria-label={objects.map(describe).join(" ") || "The heap is empty."}
      >
        {bands.map(({ area, count, top, height }) => (
          <g key={area} class="band" data-area={area}>
            <rect y={top} width={width} height={height} rx={8} />
            <text class="area-name" x={10} y={top + 18}>{area}</text>
            <text class="area-size" x={width - 10} y={top + 18}>
              {count > 0 ? counted(count, "object") : "empty"}
            </text>
          </g>
        ))}
        {arrows.map(({ path, isWeak }, i) => (
          <path key={i} class={isWeak ? "reference weak" : "reference"} d={path} />
        ))}
        {objects.map((object) => <ObjectBox key={object.id} object={object} />)}
      </svg>
    </div>
  );
}

function ObjectBox({ object }: { object: DrawnObject & Point }): JSX.Element {
  const { label, type, refcount, roots, isGarbage, x, y } = object;
  const { width, height } = NODE;
  const tag = isGarbage ? "garbage" : truncate(roots.join(", "), MAX_TAG);
  const tagWidth = 7 * tag.length + 10;
  const countWidth = 12 + 8 * `${refcount}`.length;
  return (
    <g
      class={isGarbage ? "object garbage" : "object"}
      data-label={label}
      transform={`translate(${x - width / 2} ${y - height / 2})`}
    >
      <title>{describe(object)}</title>
      <rect class="body" width={width} height={height} rx={7} />
      <text class="label" x={8} y={17}>{truncate(label, MAX_LABEL)}</text>
      <text class="type" x={8} y={31}>{truncate(type, MAX_TYPE)}</text>
      <g class="count" transform={`translate(${width - 4 - countWidth} 22)`}>
        <rect width={countWidth} height={18} rx={9} />
        <text x={countWidth / 2} y={13}>{refcount}</text>
      </g>
      {tag && (
        <g class="tag" transform={`translate(-8 ${height - 7})`}>
          <rect width={tagWidth} height={16} rx={8} />
          <text x={tagWidth / 2} y={12}>{tag}</text>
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
        <i class="tag garbage">garbage</i> unreachable
      </span>
      <span>
        <i class="line" /> reference
      </span>
      <span>
        <i class="line weak" /> weak reference
      </span>
    </p>
  );
}

function describe({ label, type, refcount, area, roots, isGarbage }: DrawnObject): string {
  const held = roots.length > 0 ? `, held by ${roots.join(" and ")}` : "";
  const references = counted(refcount, "reference");
  return `${label}: ${type}, ${references}, ${area}${held}${isGarbage ? ", garbage" : ""}.`;
}
