/** The editor: CodeMirror, with findings underlined and the redex highlighted. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Location } from "../../../interpreter/index.js";
import { element, prose } from "./dom.js";
import { FILE } from "./program.js";

export interface Finding {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly location: Location;
}

export interface Highlight {
  readonly location: Location;
  /** The `redex` and a `fault` also mark their line. */
  readonly kind: "redex" | "fault" | "related";
}

const setHighlights = StateEffect.define<DecorationSet>();

const highlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setHighlights))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onEdit: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        cpp(),
        syntaxHighlighting(classHighlighter),
        bracketMatching(),
        indentOnInput(),
        highlights,
        // The page takes Ctrl-Enter, and Tab is left to move the focus.
        keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "The C program" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  set text(text: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
  }

  /** Null for a place in another file. A location counts characters, and the editor UTF-16 units. */
  private rangeOf({ file, line, column, endLine, endColumn }: Location): { from: number; to: number } | null {
    const { doc } = this.view.state;
    if (file !== FILE || line < 1 || endLine > doc.lines || line > endLine) return null;
    const offset = (number: number, at: number): number =>
      doc.line(number).from + [...doc.line(number).text].slice(0, at - 1).join("").length;
    const from = offset(line, column);
    return { from, to: Math.max(from, offset(endLine, endColumn)) };
  }

  underline(findings: readonly Finding[]): void {
    const diagnostics = findings.flatMap(({ severity, message, location }): Diagnostic[] => {
      const range = this.rangeOf(location);
      return range ? [{ ...range, severity, message, renderMessage: () => element("span", ...prose(message)) }] : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Scrolls to the first. */
  highlight(places: readonly Highlight[]): void {
    const { doc } = this.view.state;
    const marks = places.flatMap(({ location, kind }) => {
      const range = this.rangeOf(location);
      if (!range) return [];
      const line =
        kind === "related" ? [] : [Decoration.line({ class: `${kind}-line` }).range(doc.lineAt(range.from).from)];
      return range.to > range.from ? [Decoration.mark({ class: kind }).range(range.from, range.to), ...line] : line;
    });
    const scroll = marks.length > 0 ? [EditorView.scrollIntoView(marks[0].from, { yMargin: 40, xMargin: 40 })] : [];
    this.view.dispatch({ effects: [setHighlights.of(Decoration.set(marks, true)), ...scroll] });
  }

  select(location: Location): void {
    const range = this.rangeOf(location);
    if (!range) return;
    this.view.dispatch({ selection: { anchor: range.from, head: range.to }, scrollIntoView: true });
    this.view.focus();
  }
}
