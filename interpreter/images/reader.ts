/** Reads as much of a written graph as is asked for: see encoding.ts. */
import {
  ARRAY,
  ATOMS,
  BIGINT,
  BYTES,
  DEFERRED,
  FIRST_SHAPE,
  type Header,
  MAP,
  NATURAL,
  NO_PROTOTYPE,
  OBJECT,
  OTHER_NUMBER,
  SORT_BITS,
  SORTS,
  STRING,
  type Vocabulary,
} from "./encoding.js";

const NEW_LINE = 10;

export class GraphReader {
  private readonly header: Header;
  private readonly constants: readonly unknown[];
  private readonly offsets: Int32Array;
  /** By number, those that have been made. */
  private readonly objects: (object | undefined)[];
  /** The numbers of those that are still empty. A graph may be far deeper than the host's stack. */
  private readonly unfilled: number[] = [];
  private position: number;

  /** `revive` may change each plain object, once its fields are set. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly vocabulary: Vocabulary,
    private readonly revive: (object: object) => void,
  ) {
    this.position = bytes.indexOf(NEW_LINE) + 1;
    this.header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, this.position)));
    this.constants = [...ATOMS, ...vocabulary.constants];
    const count = this.header.objects;
    this.objects = new Array(count);
    this.offsets = new Int32Array(count + 1);
    for (let number = 0; number < count; number++) this.offsets[number + 1] = this.offsets[number] + this.next();
    this.bytes = bytes.subarray(this.position);
  }

  get root(): object {
    return this.whole(0);
  }

  private whole(number: number): object {
    const object = this.objectNumbered(number);
    while (this.unfilled.length > 0) this.fill(this.unfilled.pop() as number);
    return object;
  }

  private next(): number {
    let number = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++];
      number |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return number;
    }
  }

  private objectNumbered(number: number): object {
    let object = this.objects[number];
    if (object === undefined) {
      const { position } = this;
      this.position = this.offsets[number];
      object = this.emptyOf(this.next());
      this.position = position;
      this.objects[number] = object;
      this.unfilled.push(number);
    }
    return object;
  }

  private emptyOf(shape: number): object {
    if (shape === ARRAY) return [];
    if (shape === MAP) return new Map();
    if (shape === BYTES) return new Uint8Array(this.next());
    const prototype = this.header.shapes[shape - FIRST_SHAPE][0];
    return prototype === NO_PROTOTYPE ? {} : Object.create(this.vocabulary.prototypes[prototype]);
  }

  private fill(number: number): void {
    const object = this.objects[number] as object;
    this.position = this.offsets[number];
    const shape = this.next();
    if (shape >= FIRST_SHAPE) {
      this.fillFields(object as Record<string, unknown>, number, this.header.shapes[shape - FIRST_SHAPE]);
      return;
    }
    const count = this.next();
    const item = (): unknown => this.valueOf(this.next(), number);
    if (object instanceof Uint8Array) for (let index = 0; index < count; index++) object[index] = this.next();
    else if (object instanceof Map) for (let index = 0; index < count; index += 2) object.set(item(), item());
    else for (let index = 0; index < count; index++) (object as unknown[]).push(item());
  }

  private fillFields(object: Record<string, unknown>, number: number, shape: Header["shapes"][number]): void {
    for (let index = 1; index < shape.length; index++) {
      const code = this.next();
      if (code % SORTS === DEFERRED) this.defer(object, shape[index] as string, targetOf(code, number));
      else object[shape[index]] = this.valueOf(code, number);
    }
    if (shape[0] === NO_PROTOTYPE) this.revive(object);
  }

  private defer(holder: object, field: string, number: number): void {
    Object.defineProperty(holder, field, { enumerable: true, get: () => this.whole(number) });
  }

  private valueOf(code: number, holder: number): unknown {
    const payload = code >> SORT_BITS;
    switch (code % SORTS) {
      case OBJECT:
        return this.objectNumbered(targetOf(code, holder));
      case STRING:
        return this.header.strings[payload];
      case NATURAL:
        return payload;
      case OTHER_NUMBER:
        return Number(this.header.strings[payload]);
      case BIGINT:
        return BigInt(this.header.strings[payload]);
      default:
        return this.constants[payload];
    }
  }
}

function targetOf(code: number, holder: number): number {
  const payload = code >> SORT_BITS;
  return payload & 1 ? holder - (payload >> 1) : holder + (payload >> 1);
}
