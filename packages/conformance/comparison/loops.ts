// Steps that repeat over numbered variables (n1, n2, ...), written as a loop over a dict.

/** A numbered variable, or its name in quotes. Slots such as `.s0` are not variables. */
const NUMBERED = /(?<![\w.])("?)([a-z]+)(\d+)\1(?!\w)/g;
const LONGEST_BODY = 6;
const FEWEST_ROUNDS = 4;

/** The lines with their repeats rolled up, and the lines that make the dicts that those need. */
export function withLoops(lines: readonly string[]): { dicts: string[]; body: string[] } {
  const body: string[] = [];
  for (let at = 0; at < lines.length;) {
    const loop = loopAt(lines.slice(at));
    body.push(...loop?.lines ?? [indexed(lines[at]!)]);
    at += loop?.replaces ?? 1;
  }
  if (body.length === lines.length) return { dicts: [], body: [...lines] };
  const families = new Set([...lines.join("\n").matchAll(NUMBERED)].map((match) => match[2]));
  return { dicts: [...families].map((family) => `${family} = {}`), body };
}

function loopAt(lines: readonly string[]): { lines: string[]; replaces: number } | undefined {
  const [first] = lines[0]!.matchAll(NUMBERED);
  if (!first) return undefined;
  const start = Number(first[3]);
  for (let size = 1; size <= LONGEST_BODY; size++) {
    for (const stride of [1, -1]) {
      const round = (n: number) =>
        lines.slice(n * size, (n + 1) * size)
          .map((line) => `    ${indexed(line, start + n * stride)}`);
      let rounds = 1;
      while (round(rounds).join("\n") === round(0).join("\n")) rounds++;
      if (rounds < FEWEST_ROUNDS) continue;
      const range = [start, start + rounds * stride, ...stride === 1 ? [] : [stride]].join(", ");
      return { lines: [`for i in range(${range}):`, ...round(0)], replaces: rounds * size };
    }
  }
  return undefined;
}

/** Turns `n7` into `n[7]` or, in the round where `i` is 6, into `n[i + 1]`. */
function indexed(line: string, i?: number): string {
  return line.replace(NUMBERED, (whole, quote: string, family: string, digits: string) => {
    if (i === undefined) return quote ? whole : `${family}[${digits}]`;
    const offset = Number(digits) - i;
    const index = offset === 0 ? "i" : `i ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
    return quote ? `"${family}" + str(${index})` : `${family}[${index}]`;
  });
}
