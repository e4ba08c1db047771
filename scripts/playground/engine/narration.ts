// This module tells in words what happened in a step.

import type { DrawnObject, Frame } from "./run.ts";
import { counted } from "./shared.ts";

const MAX_EVENTS = 40;
const MAX_LABELS = 8;

/** Returns the step's events, followed by what has changed in the heap since the frame before. */
export function narrate(frame: Frame, before?: Frame): string[] {
  const now = new Map(frame.objects.map((object) => [object.id, object]));
  const earlier = before?.objects ?? [];
  const freed = earlier.filter(({ id }) => !now.has(id));
  const moved = earlier.filter(({ id, area }) => (now.get(id)?.area ?? area) !== area);
  const growth = frame.undrawn - (before?.undrawn ?? 0);
  const unlisted = frame.events.length - MAX_EVENTS;
  const change = `${counted(Math.abs(growth), "object")} ${growth > 0 ? "more" : "fewer"}`;
  return [
    ...frame.events.slice(0, MAX_EVENTS),
    ...unlisted > 0 ? [`and ${counted(unlisted, "more event")}`] : [],
    ...freed.length > 0 ? [`freed: ${labelsOf(freed)}`] : [],
    ...[...Map.groupBy(moved, ({ id }) => now.get(id)!.area)]
      .map(([area, objects]) => `now ${area}: ${labelsOf(objects)}`),
    ...growth === 0 ? [] : [`not drawn: ${change}`],
    ...frame.error ? [frame.error] : [],
  ];
}

function labelsOf(objects: readonly DrawnObject[]): string {
  const more = objects.length > MAX_LABELS ? ` and ${objects.length - MAX_LABELS} more` : "";
  return objects.slice(0, MAX_LABELS).map(({ label }) => label).join(", ") + more;
}
