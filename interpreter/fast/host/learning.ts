/**
 * What a site remembers once its rule has let an access pass: the kind of block, the offsets for which the same holds,
 * and the stamps. runtime/locating.ts lets nothing else pass, so no check of 6.5p7 is written twice.
 */
import type { Block } from "../../../memory-model/block.js";
import { type Path, stampedSize, UNSTAMPED } from "../../../memory-model/effective-types.js";
import { Pointer } from "../../../memory-model/pointer.js";
import { mayAlias, offsetWithin, type Shape } from "../../../memory-model/shape.js";
import type { Executable } from "../../../semantics/dynamic/code/executable.js";
import type { Machine } from "../../../semantics/dynamic/machine/machine.js";
import type { Access } from "../../../semantics/dynamic/objects/access.js";
import { copiedStamps } from "../../../semantics/dynamic/objects/aggregates.js";
import { pathToPair } from "../../../semantics/dynamic/objects/member-types.js";
import * as layout from "../arena/layout.js";
import { strideOf } from "../arena/origins.js";
import type { Residence } from "../arena/residence.js";
import { findPassed, STAMP_KEYS } from "../runtime/memos.js";
import { claimsScalar, heedsStamps } from "./sites.js";

const { Claiming, Descriptor, OriginRecord, Passed, SiteRecord, StampFacts, FURTHEST } = layout;

/** How far on either side of `offset` an array of scalars like `claim` reaches. The starts of its elements are all alike. */
function extentOfArray(shape: Shape, offset: number, claim: Shape | null): [number, number] {
  let leaf = shape;
  while (leaf.element) leaf = leaf.element;
  if (leaf.kind === "scalar") return !claim || mayAlias(claim, leaf) ? [-offset, shape.size - offset] : [0, 1];
  if (leaf !== shape) return extentOfArray(leaf, offset % leaf.stride, claim);
  const member = shape.members.find(
    (part) => !part.isBitField && offset >= part.offset && offset < part.offset + part.size,
  );
  return member && shape.kind === "struct" ? extentOfArray(member.shape, offset - member.offset, claim) : [0, 1];
}

/** The same for the pointer of an access. One that claims nothing is held only to the qualifiers of its own bytes. */
function extentForPointer(shape: Shape, within: number, access: Access): [number, number] {
  const { claim, offset, size } = access;
  if (claim) return claimsScalar(access) ? extentOfArray(shape, within, claim) : [0, 1];
  const [from, to] = extentOfArray(shape, within + offset, null);
  return to < size ? [0, 1] : [from, to - size + 1];
}

/** The offsets in an element of a declared type at which `checkLvalue` does what it did at `within`. */
function extentLike(shape: Shape, within: number, access: Access): [number, number] {
  const { claim, enclosing } = access;
  const anywhere = !claim && (shape.anyQualifiers === 0 || shape.kind === "scalar");
  let [from, to] = anywhere ? [-within, shape.stride - within] : extentForPointer(shape, within, access);
  // Under `--allow`, what has passed may lie in no such struct.
  const inside = enclosing ? offsetWithin(shape, within, enclosing) : -1;
  if (enclosing && anywhere && inside >= 0)
    [from, to] = [-inside, enclosing.isOpenEnded ? shape.stride - within : enclosing.size - inside];
  return [Math.max(0, within + from), Math.min(strideOf(shape), within + to)];
}

export class Learning {
  private count = 0;

  constructor(
    private readonly residence: Residence,
    private readonly executable: Executable,
  ) {}

  forget(): void {
    if (this.count > 0)
      this.residence.arena.bytes.fill(0, layout.PASSED, layout.PASSED + Passed.bytes * layout.PASSED_ENTRIES);
    this.count = 0;
  }

  remember(site: number, first: number, second: bigint, from = 0, length = 0): void {
    const { arena } = this.residence;
    if (2 * this.count > layout.PASSED_ENTRIES) this.forget();
    const entry = arena.linker.functionOf(findPassed)(site, first, second as never);
    if (arena.word(entry + Passed.site) === 0) this.count++;
    arena.setWord(entry + Passed.site, site);
    arena.setWord(entry + Passed.first, first);
    arena.view.setBigInt64(entry + Passed.second, second, true);
    arena.setWord(entry + Passed.from, from);
    arena.setWord(entry + Passed.length, length);
  }

  /** The stamps that an access is about to find, from the pair that has its first byte. */
  stampsBefore({ memory }: Machine, access: Access, { block, offset }: Pointer, writes: boolean): number[] | null {
    const start = offset + access.offset;
    const heeds = block.origin.stamped && heedsStamps(access, writes, this.executable.settings.strictUnions);
    if (!heeds || start + access.size > block.size || !memory.isAlive(block)) return null;
    if (start % 2 === 1 && (access.isAggregate || (access.size > 1 && !access.bitField))) return null;
    const stamps: number[] = [];
    const end = start + (access.isAggregate ? access.size & ~1 : access.size);
    for (let at = start & ~1; at < end; at += 2) stamps.push(memory.stampAt(block, at));
    return stamps;
  }

  /** The rule has let an access pass, which found these stamps. */
  passed(
    machine: Machine,
    site: number,
    access: Access,
    { block, offset }: Pointer,
    stamps: readonly number[] | null,
  ): void {
    const { arena, descriptors } = this.residence;
    const kind = arena.word(descriptors.descriptorOf(block)) & layout.KIND;
    const { shape } = block.origin;
    if (kind >>> 0 < layout.FIRST_KIND || !machine.memory.isAlive(block)) return;
    const within = offset % strideOf(shape);
    const isKnown =
      (arena.word(site + SiteRecord.key) & layout.KIND) === kind &&
      (within - arena.word(site + SiteRecord.from)) >>> 0 < arena.word(site + SiteRecord.length);
    if (!isKnown || (claimsScalar(access) && offset % access.size !== 0))
      this.kindPassed(site, access, kind, shape, within);
    if (stamps && access.isAggregate) this.membersPassed(machine, site, access, stamps, shape !== null);
    else if (stamps) this.stampsPassed(site, access.path as Path, stamps, shape !== null);
  }

  /** An entry's `from` says whether its stamp passes in allocated storage and in a declared object alike. */
  private stampsPassed(site: number, path: Path, found: readonly number[], isDeclared: boolean): void {
    const { view } = this.residence.arena;
    const { stamps, settings } = this.executable;
    found.forEach((stamp, pair) => {
      const isKnown = view.getUint16(site + SiteRecord.passed + 2 * (stamp % layout.PASSED_STAMPS), true) === stamp;
      if (stamp === UNSTAMPED || stamp === found[pair - 1] || isKnown) return;
      const passesInBoth =
        !isDeclared && (settings.policy.ignores("strict-aliasing") || !stamps.clash(path, stamp, true));
      this.remember(site, STAMP_KEYS[Number(isDeclared)], BigInt(stamp), Number(passesInBoth));
    });
  }

  private kindPassed(site: number, access: Access, kind: number, shape: Shape | null, within: number): void {
    const [from, to] = shape && access.indirect ? extentLike(shape, within, access) : [0, FURTHEST];
    const isAll = from === 0 && to >= strideOf(shape);
    if (isAll) this.remember(site, kind, -1n, 0, -1);
    else this.remember(site, kind, 0n, from, Math.max(0, to - from));
    if (!isAll || (claimsScalar(access) && within % access.size !== 0))
      this.remember(site, kind, BigInt(within + 1), from, Math.max(0, to - from));
  }

  /** A struct passes with members that clash, too, but then it is not loaded as it lies. */
  private membersPassed(
    machine: Machine,
    site: number,
    access: Access,
    found: readonly number[],
    isDeclared: boolean,
  ): void {
    const { stamps, settings } = this.executable;
    const agrees = (stamp: number, pair: number): boolean => {
      const path = stamp === UNSTAMPED ? null : pathToPair(machine, access, pair);
      return !path || !stamps.clash(path, stamp, isDeclared);
    };
    if (!found.every(agrees) && !settings.policy.ignores("strict-aliasing")) return;
    for (let pair = 0; pair < found.length; pair += 4) {
      const word = found.slice(pair, pair + 4).reduceRight((higher, stamp) => (higher << 16n) | BigInt(stamp), 0n);
      if (word !== 0n) this.remember(site, 2 * pair + 1 + Number(isDeclared), word);
    }
  }

  findCarried(stamp: number): void {
    this.residence.arena.setWord(layout.CARRIED + 4 * stamp, this.executable.stamps.carried(stamp) + 1);
  }

  findStampFacts(stamp: number): void {
    const { arena } = this.residence;
    const path = this.executable.stamps.byNumber[stamp].path as Path;
    const { claim, offset, spreads } = path;
    const facts = layout.STAMP_FACTS + stamp * StampFacts.bytes;
    arena.setWord(facts + StampFacts.size, stampedSize(path));
    if (!claim) return;
    const needsStart = spreads && (claim.isOpenEnded || claim.members.at(-1)?.shape.element);
    const hasWholeMember = claim.members.some((member) => member.size === claim.size && !member.isBitField);
    const manner =
      (spreads ? Claiming.spreads : 0) |
      (needsStart ? Claiming.needsStart : 0) |
      (hasWholeMember ? Claiming.hasWholeMember : 0);
    arena.setWord(facts + StampFacts.offset, Math.min(offset, FURTHEST));
    arena.setWord(facts + StampFacts.claimSize, Math.min(claim.size || FURTHEST, FURTHEST));
    arena.setWord(facts + StampFacts.manner, manner);
  }

  /** The blocks of one origin have one size, unless they are variable length arrays. Only the first size is kept. */
  findCopiedStamps(machine: Machine, descriptor: number): void {
    const { arena, descriptors } = this.residence;
    const origin = arena.word(descriptor + Descriptor.origin);
    if (arena.word(origin + OriginRecord.copiedSize) !== 0) return;
    const block: Block = descriptors.blockAt(descriptor);
    const stamps = copiedStamps(machine, Pointer.to(block), block.size) as Uint16Array;
    arena.setWord(origin + OriginRecord.copiedStamps, arena.constants(stamps));
    arena.setWord(origin + OriginRecord.copiedSize, block.size);
  }
}
