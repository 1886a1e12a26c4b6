/** The binary format of WebAssembly: one module with some functions, which imports its memory, its table and all else that it calls. */
import type { Target } from "../../../memory-model/target.js";
import { type Code, type Label, Local, Node, Opcode, type Signature } from "./code.js";
import { type Body, type Definition, Locals } from "./functions.js";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { custom: 0, types: 1, imports: 2, functions: 3, exports: 7, code: 10 } as const;
const [FUNCTION, TABLE, MEMORY] = [0, 1, 2];
const [FUNCTION_TYPE, FUNCTION_REFERENCE, NO_RESULT] = [0x60, 0x70, 0x40];

/** The module of every import. A function is imported and exported under its number. */
export const IMPORTS = "env";

class Writer {
  bytes = new Uint8Array(1024);
  length = 0;

  byte(byte: number): void {
    if (this.length === this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.length++] = byte;
  }

  all(bytes: Iterable<number>): void {
    for (const byte of bytes) this.byte(byte);
  }

  unsigned(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte(rest | 0x80);
    this.byte(rest);
  }

  signed(value: number): void {
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte(rest | 0x80);
    this.byte(rest & 0x7f);
  }

  wide(value: bigint): void {
    let rest = BigInt.asIntN(64, value);
    for (; rest < -0x40n || rest >= 0x40n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    this.byte(Number(rest & 0x7fn));
  }

  name(text: string): void {
    this.unsigned(text.length);
    for (let index = 0; index < text.length; index++) this.byte(text.charCodeAt(index) & 0x7f);
  }

  /** Room for a number of 28 bits that is not known yet. */
  gap(): number {
    for (let count = 0; count < 4; count++) this.byte(0);
    return this.length - 4;
  }

  fillGap(at: number, value: number): void {
    for (let index = 0; index < 4; index++)
      this.bytes[at + index] = ((value >> (7 * index)) & 0x7f) | (index < 3 ? 0x80 : 0);
  }

  sized(write: () => void): void {
    const at = this.gap();
    write();
    this.fillGap(at, this.length - at - 4);
  }

  vector<Item>(items: readonly Item[], write: (item: Item, index: number) => void): void {
    this.unsigned(items.length);
    items.forEach(write);
  }

  section(id: number, write: () => void): void {
    this.byte(id);
    this.sized(write);
  }
}

export interface Encoded {
  readonly bytes: Uint8Array;
  readonly imported: readonly Definition[];
  readonly defined: readonly Definition[];
}

/** A module that defines `root`, and all that it reaches which does not exist yet. */
export function encodeModule(root: Definition, target: Target, exists: (definition: Definition) => boolean): Encoded {
  return new Encoder(root, target, exists).encode();
}

class Encoder {
  private readonly code = new Writer();
  private readonly imported: Definition[] = [];
  private readonly defined: Definition[];
  private readonly calls = new Map<Definition, number[]>();
  private readonly signatures = new Map<string, number>();
  private readonly types: Signature[] = [];
  private usesTable = false;
  private depth = 0;

  constructor(
    root: Definition,
    private readonly target: Target,
    private readonly exists: (definition: Definition) => boolean,
  ) {
    this.defined = [root];
    this.calls.set(root, []);
  }

  encode(): Encoded {
    const { code, imported, defined } = this;
    for (const definition of defined) code.sized(() => this.function(definition));
    const all = [...imported, ...defined];
    all.forEach((definition, index) => {
      for (const at of this.calls.get(definition) as number[]) code.fillGap(at, index);
      this.typeOf(definition);
    });
    const out = new Writer();
    out.all(HEADER);
    out.section(Section.types, () =>
      out.vector(this.types, ({ parameters, result }) =>
        out.all([FUNCTION_TYPE, parameters.length, ...parameters, ...(result === null ? [0] : [1, result])]),
      ),
    );
    const imports = [
      ["memory", [MEMORY, 0, 0]] as const,
      ...(this.usesTable ? [["table", [TABLE, FUNCTION_REFERENCE, 0, 0]] as const] : []),
      ...imported.map((definition, index) => [`${index}`, [FUNCTION, this.typeOf(definition)]] as const),
    ];
    out.section(Section.imports, () =>
      out.vector(imports, ([name, description]) => {
        out.name(IMPORTS);
        out.name(name);
        out.all(description);
      }),
    );
    out.section(Section.functions, () => out.vector(defined, (definition) => out.unsigned(this.typeOf(definition))));
    out.section(Section.exports, () =>
      out.vector(defined, (_, index) => {
        out.name(`${index}`);
        out.byte(FUNCTION);
        out.unsigned(imported.length + index);
      }),
    );
    out.byte(Section.code);
    out.fillGap(out.gap(), 4 + code.length);
    out.fillGap(out.gap(), defined.length);
    const names = this.names();
    const bytes = new Uint8Array(out.length + code.length + names.length);
    bytes.set(out.bytes.subarray(0, out.length));
    bytes.set(code.bytes.subarray(0, code.length), out.length);
    bytes.set(names.bytes.subarray(0, names.length), out.length + code.length);
    return { bytes, imported, defined };
  }

  /** The section from which a profiler takes the names of functions. */
  private names(): Writer {
    const out = new Writer();
    out.section(Section.custom, () => {
      out.name("name");
      out.section(1, () =>
        out.vector(this.defined, ({ name }, index) => {
          out.unsigned(this.imported.length + index);
          out.name(name);
        }),
      );
    });
    return out;
  }

  private typeOf(signature: Signature): number {
    const key = `${signature.parameters} ${signature.result}`;
    if (!this.signatures.has(key)) this.signatures.set(key, this.types.push(signature) - 1);
    return this.signatures.get(key) as number;
  }

  private function({ parameters, body }: Definition): void {
    const { code } = this;
    const locals = new Locals(this.target);
    const tree = (body as Body)(locals, ...parameters.map((type) => locals.add(type)));
    code.vector(locals.types.slice(parameters.length), (type) => code.all([1, type]));
    this.emit(tree);
    code.byte(Opcode.end);
  }

  private emit(tree: Code): void {
    const { code } = this;
    if (tree instanceof Node) this.node(tree);
    else if (tree instanceof Local) {
      code.byte(Opcode.localGet);
      code.unsigned(tree.index);
    } else if (typeof tree === "number") {
      code.byte(Opcode.i32Const);
      code.signed(tree);
    } else if (typeof tree === "bigint") {
      code.byte(Opcode.i64Const);
      code.wide(tree);
    } else if (tree !== null) for (let index = 0; index < tree.length; index++) this.emit(tree[index]);
  }

  private node({ opcode, operands, immediate }: Node): void {
    const { code } = this;
    for (let index = 0; index < operands.length; index++) this.emit(operands[index]);
    code.byte(opcode);
    if (typeof immediate === "number") {
      // An access promises no alignment.
      if (opcode >= Opcode.firstLoad && opcode <= Opcode.lastStore) code.byte(0);
      code.unsigned(immediate);
    } else if (opcode === Opcode.block || opcode === Opcode.loop || opcode === Opcode.if) {
      code.byte(NO_RESULT);
      this.depth++;
      if (immediate) (immediate as Label).depth = this.depth;
    } else if (opcode === Opcode.end) this.depth--;
    else if (immediate === null) return;
    else if (opcode === Opcode.br || opcode === Opcode.brIf) code.unsigned(this.depth - (immediate as Label).depth);
    else if (opcode === Opcode.call) this.call(immediate as Definition);
    else if (opcode === Opcode.callIndirect) {
      this.usesTable = true;
      code.all([this.typeOf(immediate as Signature), 0]);
    } else if (opcode === Opcode.brTable) {
      const labels = immediate as readonly Label[];
      code.unsigned(labels.length - 1);
      for (const { depth } of labels) code.unsigned(this.depth - depth);
    } else code.all(immediate as Uint8Array);
  }

  private call(callee: Definition): void {
    let gaps = this.calls.get(callee);
    if (!gaps) {
      gaps = [];
      this.calls.set(callee, gaps);
      (this.exists(callee) ? this.imported : this.defined).push(callee);
    }
    gaps.push(this.code.gap());
  }
}
