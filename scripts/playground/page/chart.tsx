// A chart plots one figure against the number of objects made.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import UPlot from "uplot";

const HEIGHT = 190;
const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

export function Chart({ title, kind, times, values, highest }: {
  title: string;
  kind: "bars" | "area";
  times: readonly number[];
  values: readonly number[];
  highest: number;
}): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = frame.current!;
    // A canvas does not follow the style sheet, so the chart reads each colour as it draws.
    const colour = (name: string) => (): string => getComputedStyle(element).getPropertyValue(name);
    const axis = {
      stroke: colour("--quiet"),
      grid: { stroke: colour("--rule"), width: 1 },
      ticks: { show: false },
      values: (_: UPlot, ticks: number[]) => ticks.map((tick) => COMPACT.format(tick)),
    };
    const look = kind === "bars"
      ? { paths: UPlot.paths.bars!({ size: [1] }), width: 0, fill: colour("--accent") }
      : { stroke: colour("--danger"), width: 1.5, fill: colour("--danger-tint") };
    const plot = new UPlot(
      {
        width: element.clientWidth,
        height: HEIGHT,
        scales: { x: { time: false }, y: { range: [0, highest * 1.05] } },
        axes: [{
          ...axis,
          label: "objects made",
          size: 26,
          labelSize: 18,
          labelFont: "12px system-ui",
        }, axis],
        series: [{}, { ...look, points: { show: false } }],
        legend: { show: false },
        cursor: { show: false },
      },
      [[...times], [...values]],
      element,
    );
    const sizes = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: HEIGHT })
    );
    sizes.observe(element);
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    scheme.onchange = () => plot.redraw();
    return () => {
      scheme.onchange = null;
      sizes.disconnect();
      plot.destroy();
    };
  }, [values, highest]);
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <div ref={frame} role="img" aria-label={`${title}. At most ${Math.max(...values)}.`} />
    </figure>
  );
}
