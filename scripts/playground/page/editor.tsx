// The editor shows a program in CodeMirror. A scenario is read-only.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Marks, marksField, setMarks } from "./editor_marks.ts";

/** The editor reports an edit once the user has stopped typing for this long. */
const TYPING_MILLISECONDS = 400;
/** The editor keeps this many pixels in view above and below the current step. */
const SCROLL_MARGIN = 60;

const BASICS: Extension = [
  python(),
  indentUnit.of("    "),
  syntaxHighlighting(classHighlighter),
  history(),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "The program", tabindex: "0" }),
  marksField,
];

interface EditorProps {
  readonly text: string;
  readonly isReadOnly: boolean;
  /** The marks belong to `text`. They are absent while the program is running. */
  readonly marks?: Marks;
  onEdit(text: string): void;
  /** This receives the offset of the end of a line whose number the user has clicked. */
  onLineClick(offset: number): void;
}

export function Editor(props: EditorProps): JSX.Element {
  const { text, isReadOnly, marks } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  const reportedText = useRef<string | undefined>(undefined);
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);

  const reportEdits = EditorView.updateListener.of(({ docChanged, state }) => {
    if (!docChanged) return;
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      reportedText.current = state.doc.toString();
      latest.current.onEdit(reportedText.current);
    }, TYPING_MILLISECONDS);
  });
  const clickableNumbers = lineNumbers({
    domEventHandlers: {
      click(_, line): boolean {
        latest.current.onLineClick(line.to);
        return true;
      },
    },
  });

  useEffect(() => {
    view.current = new EditorView({ parent: parent.current! });
    return () => view.current!.destroy();
  }, []);
  useEffect(() => {
    // The user's own edit comes back as `text`, and must not reset the cursor or the undo history.
    if (text === reportedText.current && !isReadOnly) return;
    clearTimeout(timer.current);
    reportedText.current = undefined;
    const editing = isReadOnly
      ? [EditorState.readOnly.of(true), EditorView.editable.of(false)]
      : [reportEdits, keymap.of([...defaultKeymap, ...historyKeymap, indentWithTab])];
    const extensions = [BASICS, clickableNumbers, editing];
    view.current!.setState(EditorState.create({ doc: text, extensions }));
  }, [text, isReadOnly]);
  useEffect(() => {
    const editor = view.current!;
    if (!marks || editor.state.doc.toString() !== text) return;
    editor.dispatch({ effects: setMarks.of(marks) });
    if (!editor.hasFocus || isReadOnly) reveal(editor, marks.current?.from ?? 0);
  }, [text, marks]);

  return <div ref={parent} class="editor" />;
}

/** Scrolls the editor alone. CodeMirror's `scrollIntoView` would also move the page. */
function reveal(view: EditorView, offset: number): void {
  view.requestMeasure({
    read: () => view.lineBlockAt(Math.min(offset, view.state.doc.length)),
    write({ top, bottom }): void {
      const box = view.scrollDOM;
      const least = bottom + SCROLL_MARGIN - box.clientHeight;
      box.scrollTop = Math.min(Math.max(box.scrollTop, least), top - SCROLL_MARGIN);
    },
  });
}
