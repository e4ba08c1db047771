// What happened in a step, and how the sides differ, in words.

import type { Figure, Frame } from "./frames.ts";
import { both, type Pair, withCommas } from "./terms.ts";
import { inWords } from "./wording.ts";

const MAX_EVENTS = 40;
const MAX_NAMES = 8;
/** The two collectors have different names for the same generations. */
const SYNONYMS: Readonly<Record<string, string>> = { young: "generation 0", old: "generation 2" };

export function narrate(frame: Frame, before?: Frame): string[] {
  const now = new Map(frame.figures.map((figure) => [figure.id, figure]));
  const earlier = before?.figures ?? [];
  const freed = earlier.filter(({ id }) => !now.has(id));
  const moved = earlier.filter(({ id, area }) => (now.get(id)?.area ?? area) !== area);
  const growth = frame.others - (before?.others ?? 0);
  const unlisted = frame.events.length - MAX_EVENTS;
  return [
    ...frame.events.slice(0, MAX_EVENTS).map(inWords),
    ...unlisted > 0 ? [`and ${unlisted} more events`] : [],
    ...freed.length > 0 ? [`freed: ${namesOf(freed)}`] : [],
    ...[...Map.groupBy(moved, ({ id }) => now.get(id)!.area)]
      .map(([area, figures]) => `now ${area}: ${namesOf(figures)}`),
    ...growth === 0
      ? []
      : [`nameless objects: ${withCommas(Math.abs(growth))} ${growth > 0 ? "more" : "fewer"}`],
    ...frame.error ? [`stops with ${frame.error}`] : [],
  ];
}

/** What each side has where they first differ in this step, if they do. */
export function contrast(frames: Pair<Frame>): Pair<string> | undefined {
  const events = both(frames, ({ events, error }) => [
    ...events.map(inWords),
    ...error ? [`it stops with ${error}`] : [],
  ]);
  for (let i = 0; i < Math.max(events[0].length, events[1].length); i++) {
    const pair = both(events, (each) => each[i] ?? (i > 0 ? "nothing more" : "nothing happens"));
    if (steady(pair[0]) !== steady(pair[1])) return pair;
  }
  const byId = both(frames, ({ figures }) => new Map(figures.map((each) => [each.id, each])));
  for (const { id, label } of frames.flatMap(({ figures }) => figures)) {
    const [left, right] = both(byId, (figures) => figures.get(id));
    if (!left || !right) {
      return both([left, right], (figure) => `${label} is ${figure ? "alive" : "gone"}`);
    }
    if (left.count !== right.count) {
      return both([left, right], ({ count }) => `${label} has a count of ${count}`);
    }
    if (areAreasApart(left, right)) {
      return both([left, right], ({ area }) => `${label} is ${area.replace(/^gen/, "in gen")}`);
    }
  }
  if (frames[0].others === frames[1].others) return undefined;
  return both(frames, ({ others }) => `the nameless objects number ${withCommas(others)}`);
}

function areAreasApart(...figures: Pair<Figure>): boolean {
  const areas = figures.map(({ area }) => SYNONYMS[area] ?? area);
  if (areas.includes("heap")) return false;
  return areas.includes("tracked") ? areas.includes("untracked") : areas[0] !== areas[1];
}

/** Addresses and times differ between any two runs. */
export function steady(text: string): string {
  return text.replace(/0x[\da-f]+|[\d.]+s elapsed/g, "");
}

function namesOf(figures: readonly Figure[]): string {
  const more = figures.length > MAX_NAMES ? ` and ${figures.length - MAX_NAMES} more` : "";
  return figures.slice(0, MAX_NAMES).map(({ label }) => label).join(", ") + more;
}
