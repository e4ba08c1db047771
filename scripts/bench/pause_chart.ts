const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 260, 48, 12, 30, 36];
const COLOURS = ["#c2410c", "#1558b0"];

/** Each stall, in milliseconds, as a bar, at the share of the run at which it came. */
export function pauseChart(
  series: Readonly<Record<string, readonly number[]>>,
): string {
  const longest = Math.max(
    ...Object.values(series).flat(),
  );
  const most = Math.ceil(longest / 4) * 4;
  const y = (milliseconds: number) =>
    (HEIGHT - BOTTOM - milliseconds / most * (HEIGHT - TOP - BOTTOM)).toFixed(1);
  const grid = [0, 1, 2, 3, 4].map((quarter) => most * quarter / 4).map((value) =>
    `<path d="M${LEFT} ${y(value)}H${WIDTH - RIGHT}" stroke="#ddd"/><text x="${LEFT - 6}" y="${
      y(value)
    }" dy="4" text-anchor="end">${value} ms</text>`
  );
  const bars = Object.entries(series).map(([name, stalls], i) => {
    const columns = new Float64Array(WIDTH - LEFT - RIGHT);
    stalls.forEach((duration, n) => {
      const column = Math.floor(n / stalls.length * columns.length);
      columns[column] = Math.max(columns[column]!, duration);
    });
    const path = [...columns].map((duration, x) => `M${LEFT + x} ${y(0)}V${y(duration)}`).join("");
    return `<path d="${path}" stroke="${COLOURS[i]}" stroke-width="1.5"/><text x="${
      LEFT + 110 * i
    }" y="18" fill="${COLOURS[i]}" font-weight="bold">profile ${name}</text>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...grid,
    ...bars,
    `<text x="${WIDTH / 2}" y="${
      HEIGHT - 12
    }" text-anchor="middle">stalls, from an empty heap to the end of the run</text>`,
    "</svg>\n",
  ].join("\n");
}
