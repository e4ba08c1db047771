// This CodeMirror extension shows the current step, the first difference and the diagnostics.

import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Diagnostic, Span } from "../python/syntax.ts";

export interface Marks {
  readonly current?: Span;
  readonly difference?: Span;
  readonly diagnostics: readonly Diagnostic[];
}

export const setMarks = StateEffect.define<Marks>();

/** The marks move with the text as it is edited, until the next run replaces them. */
export const marksField: StateField<DecorationSet> = StateField.define({
  create: () => Decoration.none,
  update(decorations, { effects, changes, newDoc }): DecorationSet {
    const effect = effects.find((each) => each.is(setMarks));
    return effect ? decorate(effect.value, newDoc) : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorate({ current, difference, diagnostics }: Marks, doc: Text): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  if (current) {
    for (let at = current.from; at <= current.to; at = doc.lineAt(at).to + 1) {
      ranges.push(Decoration.line({ class: "current" }).range(doc.lineAt(at).from));
    }
  }
  if (difference) {
    ranges.push(Decoration.line({ class: "differs" }).range(doc.lineAt(difference.from).from));
  }
  for (const { from, to, message } of diagnostics) {
    if (to > from) ranges.push(Decoration.mark({ class: "faulty" }).range(from, to));
    const widget = new MessageWidget(message);
    ranges.push(Decoration.widget({ widget, block: true, side: 1 }).range(doc.lineAt(from).to));
  }
  return Decoration.set(ranges, true);
}

/** A message stays beneath its line, because a touch screen cannot hover for a tooltip. */
class MessageWidget extends WidgetType {
  readonly #message: string;

  constructor(message: string) {
    super();
    this.#message = message;
  }

  override eq(other: MessageWidget): boolean {
    return other.#message === this.#message;
  }

  toDOM(): HTMLElement {
    const properties = { className: "diagnostic", role: "status", textContent: this.#message };
    return Object.assign(document.createElement("div"), properties);
  }
}
