/** Writes a graph of data, with its sharing and its cycles: see encoding.ts. */
import {
  ARRAY,
  ATOMS,
  BIGINT,
  BOUND,
  BYTES,
  CONSTANT,
  DEFERRED,
  FIRST_SHAPE,
  type Header,
  MAP,
  NATURAL,
  NO_PROTOTYPE,
  OBJECT,
  OTHER_NUMBER,
  SORTS,
  STRING,
  type Vocabulary,
} from "./encoding.js";

/** The graph holds something that could not be read back as it is. */
class Unwritable {}

class Output {
  bytes = new Uint8Array(1 << 12);
  length = 0;

  put(number: number): void {
    if (number >= BOUND) throw new Unwritable();
    if (this.length + 5 > this.bytes.length) {
      const bytes = new Uint8Array(4 * this.bytes.length);
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    let rest = number;
    for (; rest >= 0x80; rest >>= 7) this.bytes[this.length++] = (rest & 0x7f) | 0x80;
    this.bytes[this.length++] = rest;
  }
}

/** The objects whose fields begin with the same names. */
interface Branch {
  readonly next: Map<string, Branch>;
  shape: number | null;
}

const newBranch = (): Branch => ({ next: new Map(), shape: null });

/** A text cannot tell one NaN from another. */
function isUsualNaN(value: number): boolean {
  const [bits, usual] = new BigUint64Array(Float64Array.of(value, Number("NaN")).buffer);
  return bits === usual;
}

class Writer {
  private readonly lengths = new Output();
  private readonly output = new Output();
  /** By number. Those that are met are written in their turn. */
  private readonly objects: object[] = [];
  /** A constant has the complement of its index. */
  private readonly numbers = new Map<object, number>();
  private readonly strings = new Map<string, number>();
  private readonly shapes: Header["shapes"][number][] = [];
  private readonly plain = newBranch();
  private readonly instances: readonly Branch[];
  private current = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly deferred: ReadonlySet<object>,
  ) {
    this.instances = vocabulary.prototypes.map(newBranch);
    for (const [index, constant] of vocabulary.constants.entries()) this.numbers.set(constant, ~index);
  }

  write(root: object): Uint8Array {
    const { objects, output, lengths } = this;
    this.numbers.set(root, objects.push(root) - 1);
    for (; this.current < objects.length; this.current++) {
      const start = output.length;
      this.object(objects[this.current]);
      lengths.put(output.length - start);
    }
    const header: Header = { strings: [...this.strings.keys()], shapes: this.shapes, objects: objects.length };
    const text = new TextEncoder().encode(`${JSON.stringify(header)}\n`);
    const whole = new Uint8Array(text.length + lengths.length + output.length);
    whole.set(text);
    whole.set(lengths.bytes.subarray(0, lengths.length), text.length);
    whole.set(output.bytes.subarray(0, output.length), text.length + lengths.length);
    return whole;
  }

  private object(object: object): void {
    const prototype: object = Object.getPrototypeOf(object);
    if (prototype === Array.prototype) this.list(ARRAY, object as unknown[]);
    else if (prototype === Map.prototype) this.list(MAP, [...(object as Map<unknown, unknown>)].flat());
    else if (prototype === Uint8Array.prototype) this.list(BYTES, object as Uint8Array);
    else {
      this.output.put(this.shapeOf(prototype, Object.keys(object)));
      const values = Object.values(object);
      for (let index = 0; index < values.length; index++) this.output.put(this.code(values[index], true));
    }
  }

  private list(shape: number, items: ArrayLike<unknown>): void {
    this.output.put(shape);
    this.output.put(items.length);
    for (let index = 0; index < items.length; index++)
      this.output.put(shape === BYTES ? (items[index] as number) : this.code(items[index], false));
  }

  private shapeOf(prototype: object, fields: readonly string[]): number {
    const isPlain = prototype === Object.prototype;
    const index = isPlain ? NO_PROTOTYPE : this.vocabulary.prototypes.indexOf(prototype);
    if (!isPlain && index < 0) throw new Unwritable();
    let branch = isPlain ? this.plain : this.instances[index];
    for (let at = 0; at < fields.length; at++) {
      let next = branch.next.get(fields[at]);
      if (next === undefined) {
        next = newBranch();
        branch.next.set(fields[at], next);
      }
      branch = next;
    }
    branch.shape ??= FIRST_SHAPE + this.shapes.push([index, ...fields]) - 1;
    return branch.shape;
  }

  private code(value: unknown, isField: boolean): number {
    if (typeof value === "object" && value !== null) return this.reference(value, isField);
    if (typeof value === "string") return this.string(value) * SORTS + STRING;
    if (typeof value === "number" && !Object.is(value, -0)) {
      if (value >= 0 && value < BOUND / SORTS && Number.isInteger(value)) return value * SORTS + NATURAL;
      if (Number.isNaN(value) && !isUsualNaN(value)) throw new Unwritable();
      return this.string(String(value)) * SORTS + OTHER_NUMBER;
    }
    if (typeof value === "bigint") return this.string(String(value)) * SORTS + BIGINT;
    const atom = ATOMS.indexOf(value);
    if (atom < 0) throw new Unwritable();
    return atom * SORTS + CONSTANT;
  }

  private reference(object: object, isField: boolean): number {
    let number = this.numbers.get(object);
    if (number === undefined) {
      number = this.objects.push(object) - 1;
      this.numbers.set(object, number);
    }
    if (number < 0) return (ATOMS.length + ~number) * SORTS + CONSTANT;
    const distance = number - this.current;
    const sort = isField && this.deferred.has(object) ? DEFERRED : OBJECT;
    return (distance < 0 ? 1 - 2 * distance : 2 * distance) * SORTS + sort;
  }

  private string(text: string): number {
    let index = this.strings.get(text);
    if (index === undefined) {
      index = this.strings.size;
      this.strings.set(text, index);
    }
    return index;
  }
}

/** A field that holds one of the `deferred` objects is read only when it is asked for. Null if the graph cannot be written. */
export function writeGraph(root: object, vocabulary: Vocabulary, deferred: ReadonlySet<object>): Uint8Array | null {
  try {
    return new Writer(vocabulary, deferred).write(root);
  } catch (thrown) {
    // A `Map` holds only so many objects.
    if (thrown instanceof Unwritable || thrown instanceof RangeError) return null;
    throw thrown;
  }
}
