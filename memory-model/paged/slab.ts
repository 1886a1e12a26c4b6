/** One small `ArrayBuffer` a page would cost more than all else in `malloc`, so pages are cut from larger ones. */
export class Slab {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private used = 0;
  private readonly planes = new Map<number, number>();

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
  }

  hasRoomFor(length: number): boolean {
    return this.used + length <= this.bytes.length;
  }

  /** Where `length` fresh zero bytes start. */
  cut(length: number): number {
    this.used += length;
    return this.used - length;
  }

  /** Where `length` bytes start that repeat the little-endian `pair`. Every request for that pair gets the same ones. */
  sharedPlane(pair: number, length: number): number {
    let start = this.planes.get(pair);
    if (start === undefined) {
      start = this.cut(length);
      this.view.setUint16(start, pair, true);
      for (let done = 2; done < length; done *= 2) this.bytes.copyWithin(start + done, start, start + done);
      this.planes.set(pair, start);
    }
    return start;
  }
}
