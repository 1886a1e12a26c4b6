/** 6.10.2: the stack of files that are being read, and the conditions that 7.1.2 puts on including a standard header. */

import { undefinedBehaviour } from "../../catalogue/index.js";
import { InvalidProgram } from "../../diagnostics.js";
import type { Expander } from "./expander.js";
import {
  canonicalPath,
  checkHeaderName,
  Files,
  type HeaderName,
  headerNameIn,
  isStandardHeader,
  type SourceFile,
} from "./files.js";
import { notFound } from "./missing-files.js";
import { OpenFile } from "./open-file.js";
import { type PpToken, placeOf, spell } from "./pp-token.js";
import { invalid, LIMITS, type Unit } from "./unit.js";

/** 6.4.1, less the keywords that are reserved names anyway. */
export const KEYWORDS =
  "auto break case char const continue default do double else enum extern float for goto if inline int long register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while";

export class Inclusion {
  readonly files: Files;
  readonly stack: OpenFile[] = [];
  /** Whether the tokens so far stop short of the end of an external declaration. */
  withinDeclaration: () => boolean = () => false;
  /** The files that a second `#include` would add nothing from: always (null), or while their guard is defined. */
  private readonly guards = new Map<string, string | null>();

  constructor(private readonly unit: Unit) {
    this.files = new Files(unit.settings);
  }

  get current(): OpenFile {
    return this.stack[this.stack.length - 1];
  }

  /** Notes that the file need not be read again, while `guard` is defined if one is given. */
  readOnce(name: string, guard: string | null): void {
    const key = canonicalPath(name);
    if (this.guards.get(key) !== null) this.guards.set(key, guard);
  }

  /** Begins to read a file. `cause` is the header name that asked for it, if one did. */
  open(source: SourceFile, cause?: PpToken): boolean {
    const guard = this.guards.get(canonicalPath(source.name));
    if (guard === null || (guard !== undefined && this.unit.macros.has(guard))) return false;
    if (cause) this.unit.charge(20 + (source.content.length >> 3), cause);
    this.stack.push(new OpenFile(this.unit, source, cause && placeOf(cause)));
    return true;
  }

  /** `#include` and `#include_next`. */
  include(directive: PpToken, expander: Expander): void {
    const { unit } = this;
    const from = this.current.source;
    const operands = this.operandsOf(directive, expander);
    if (!operands) return;
    const { name, angled, token } = operands.header;
    unit.expectEnd(operands.rest[0], directive);
    const location = placeOf(token);
    const source = this.files.find(name, angled, from, directive.text === "include_next");
    if (!source) throw notFound(unit.settings, name, angled, location);
    if (this.stack.length > LIMITS.includeDepth) {
      const message = `includes nest deeper than the limit of ${LIMITS.includeDepth}; a file that includes itself needs an include guard`;
      throw new InvalidProgram(message, location);
    }
    if (this.open(source, token) && !from.bundled && isStandardHeader(name)) {
      this.checkStandardHeader(operands.header, source);
    }
  }

  /** 6.10.2p2-4: the header name of a directive, and the tokens after it. Null when the directive is undefined. */
  operandsOf(directive: PpToken, expander: Expander): { header: HeaderName; rest: readonly PpToken[] } | null {
    const written = this.current.lexer.restOfLine(true);
    const tokens = headerNameIn(written)?.length === 1 ? written : expander.over(written).all();
    const header = headerNameIn(tokens);
    if (header) {
      checkHeaderName(this.unit, header);
      return { header, rest: tokens.slice(header.length) };
    }
    if (spell(tokens) === spell(written)) {
      throw invalid(`\`#${directive.text}\` needs <FILE> or "FILE"`, written[0] ?? directive, "6.10.2p1");
    }
    const behaviour = undefinedBehaviour("invalid-include", { result: spell(tokens) });
    this.unit.diagnostics.undefinedText(behaviour, written[0].location);
    return null;
  }

  /** 7.1.2p3-4. */
  private checkStandardHeader({ name: header, angled, token }: HeaderName, source: SourceFile): void {
    const { unit } = this;
    const location = placeOf(token);
    if (!source.bundled) {
      if (!angled) return;
      unit.undefinedByTheLetter(
        undefinedBehaviour("standard-header-shadowed", { header, file: source.name }),
        location,
      );
      return;
    }
    // Programs include <assert.h> again wherever they change NDEBUG.
    if (this.withinDeclaration() && !(header === "assert.h" && unit.macros.has("assert"))) {
      unit.undefinedByTheLetter(undefinedBehaviour("header-inside-declaration", { header }), location);
    }
    for (const keyword of KEYWORDS.split(" ")) {
      const macro = unit.macros.get(keyword);
      if (!macro || (unit.dialect.year < 1999 && (keyword === "inline" || keyword === "restrict"))) continue;
      unit.undefinedByTheLetter(
        undefinedBehaviour("keyword-macro", { header, keyword, definedAt: macro.name.location }),
        location,
      );
    }
  }
}
