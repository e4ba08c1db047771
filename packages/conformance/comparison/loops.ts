// Shortens a Python program by turning lines that repeat over n1, n2, ... into a loop over a dict.

/** A numbered variable, or its name in quotes. Slots such as `.s0` are not variables. */
const NUMBERED = /(?<![\w.])("?)([a-z]+)(\d+)\1(?!\w)/g;
const MAX_BODY_LINES = 6;
const MIN_ITERATIONS = 4;

/** Returns the lines with repeats folded into loops, and the definitions of the loops' dicts. */
export function withLoops(lines: readonly string[]): { dicts: string[]; body: string[] } {
  const body: string[] = [];
  for (let at = 0; at < lines.length;) {
    const loop = loopAt(lines.slice(at));
    body.push(...loop?.lines ?? [indexed(lines[at]!)]);
    at += loop?.replaces ?? 1;
  }
  if (body.length === lines.length) return { dicts: [], body: [...lines] };
  const prefixes = new Set([...lines.join("\n").matchAll(NUMBERED)].map((match) => match[2]));
  return { dicts: [...prefixes].map((prefix) => `${prefix} = {}`), body };
}

function loopAt(lines: readonly string[]): { lines: string[]; replaces: number } | undefined {
  const [first] = lines[0]!.matchAll(NUMBERED);
  if (!first) return undefined;
  const start = Number(first[3]);
  for (let size = 1; size <= MAX_BODY_LINES; size++) {
    for (const stride of [1, -1]) {
      const iteration = (n: number) =>
        lines.slice(n * size, (n + 1) * size)
          .map((line) => `    ${indexed(line, start + n * stride)}`);
      let iterations = 1;
      while (iteration(iterations).join("\n") === iteration(0).join("\n")) iterations++;
      if (iterations < MIN_ITERATIONS) continue;
      const range = [start, start + iterations * stride, ...stride === 1 ? [] : [stride]].join(
        ", ",
      );
      return { lines: [`for i in range(${range}):`, ...iteration(0)], replaces: iterations * size };
    }
  }
  return undefined;
}

/** Turns `n7` into `n[7]` or, in the iteration where `i` is 6, into `n[i + 1]`. */
function indexed(line: string, i?: number): string {
  return line.replace(NUMBERED, (whole, quote: string, prefix: string, digits: string) => {
    if (i === undefined) return quote ? whole : `${prefix}[${digits}]`;
    const offset = Number(digits) - i;
    const index = offset === 0 ? "i" : `i ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
    return quote ? `"${prefix}" + str(${index})` : `${prefix}[${index}]`;
  });
}
