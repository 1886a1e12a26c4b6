/** The editor: CodeMirror, with a tab for each file, findings underlined and the redex highlighted. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Location } from "../../../interpreter/index.js";
import { element, prose } from "./dom.js";
import { FileTabs } from "./files.js";
import { FILE, nameIn, type ProgramFile } from "./program.js";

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

/** What is kept in sight around a place that is scrolled to, in pixels. */
const MARGIN = 32;

const setHighlights = StateEffect.define<DecorationSet>();

const highlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setHighlights))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly tabs = new FileTabs({
    open: (name) => this.open(name),
    add: (name) => this.add(name),
    remove: (name) => this.remove(name),
  });
  /** In the order of the tabs. That of the current file is out of date, since the view has it. */
  private states = new Map<string, EditorState>();
  private current = FILE;
  private findings: readonly Finding[] = [];
  private places: readonly Highlight[] = [];

  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.extensions = [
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
    ];
    this.view = new EditorView({ parent, state: this.stateOf("") });
    this.states.set(FILE, this.view.state);
  }

  private stateOf(doc: string): EditorState {
    return EditorState.create({ doc, extensions: this.extensions });
  }

  get files(): ProgramFile[] {
    this.states.set(this.current, this.view.state);
    return [...this.states].map(([name, { doc }]) => ({ name, content: doc.toString() }));
  }

  /** Undo brings the earlier text of the first file back. */
  set files([first, ...others]: readonly ProgramFile[]) {
    this.open([...this.states.keys()][0]);
    this.current = first.name;
    this.states = new Map([first, ...others].map(({ name, content }) => [name, this.stateOf(content)]));
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: first.content },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
    this.tabs.show([...this.states.keys()], this.current);
  }

  /** Does nothing for a file that is not the program's, such as a standard header. */
  private open(name: string): void {
    const state = this.states.get(name);
    if (!state || name === this.current) return;
    this.states.set(this.current, this.view.state);
    this.current = name;
    this.view.setState(state);
    this.tabs.show([...this.states.keys()], name);
    this.underline(this.findings);
    this.mark();
  }

  private add(name: string): void {
    this.states.set(name, this.stateOf(""));
    this.open(name);
    this.view.focus();
    this.onEdit();
  }

  private remove(name: string): void {
    if (this.view.state.doc.length > 0 && !confirm(`Remove ${name} and its text?`)) return;
    this.open([...this.states.keys()][0]);
    this.states.delete(name);
    this.tabs.show([...this.states.keys()], this.current);
    this.onEdit();
  }

  /** Null for a place in another file. A location counts characters, and the editor UTF-16 units. */
  private rangeOf({ file, line, column, endLine, endColumn }: Location): { from: number; to: number } | null {
    const { doc } = this.view.state;
    if (nameIn(file) !== this.current || line < 1 || endLine > doc.lines || line > endLine) return null;
    const offset = (number: number, at: number): number =>
      doc.line(number).from + [...doc.line(number).text].slice(0, at - 1).join("").length;
    const from = offset(line, column);
    return { from, to: Math.max(from, offset(endLine, endColumn)) };
  }

  underline(findings: readonly Finding[]): void {
    this.findings = findings;
    const diagnostics = findings.flatMap(({ severity, message, location }): Diagnostic[] => {
      const range = this.rangeOf(location);
      return range ? [{ ...range, severity, message, renderMessage: () => element("span", ...prose(message)) }] : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Goes to the first. */
  highlight(places: readonly Highlight[]): void {
    this.places = places;
    if (places.length > 0) this.open(nameIn(places[0].location.file));
    this.mark();
  }

  private mark(): void {
    const { doc } = this.view.state;
    const marks = this.places.flatMap(({ location, kind }) => {
      const range = this.rangeOf(location);
      if (!range) return [];
      const line =
        kind === "related" ? [] : [Decoration.line({ class: `${kind}-line` }).range(doc.lineAt(range.from).from)];
      return range.to > range.from ? [Decoration.mark({ class: kind }).range(range.from, range.to), ...line] : line;
    });
    this.view.dispatch({ effects: setHighlights.of(Decoration.set(marks, true)) });
    if (marks.length > 0) this.reveal(marks[0].from);
  }

  /** Scrolls the editor alone. On a phone, scrolling the page would take the stepper's buttons from under the finger. */
  private reveal(position: number): void {
    const { scrollDOM } = this.view;
    const nearest = (now: number, at: number, extent: number): number =>
      Math.max(at + 2 * MARGIN - extent, Math.min(now, at - MARGIN));
    this.view.requestMeasure({
      read: (view) => {
        const within = Math.min(position, view.state.doc.length);
        const x = (within - view.state.doc.lineAt(within).from) * view.defaultCharacterWidth;
        const { scrollLeft, scrollTop, clientWidth, clientHeight } = scrollDOM;
        return [
          nearest(scrollLeft, x, clientWidth - view.contentDOM.offsetLeft),
          nearest(scrollTop, view.lineBlockAt(within).top, clientHeight),
        ];
      },
      write: ([left, top]) => scrollDOM.scrollTo(left, top),
    });
  }

  select(location: Location): void {
    this.open(nameIn(location.file));
    const range = this.rangeOf(location);
    if (!range) return;
    this.view.dispatch({ selection: { anchor: range.from, head: range.to }, scrollIntoView: true });
    this.view.focus();
  }
}
