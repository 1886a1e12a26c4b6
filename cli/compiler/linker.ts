/** Which units make the program. As with `ld`, an archive gives only the members that define something still needed. */
import { join } from "node:path";
import { UsageError } from "../../interpreter/index.js";
import type { Host } from "../host/host.js";
import { isArchive, membersOf } from "./archive.js";
import { type Unit, unitsIn } from "./objects.js";

/** The parts of the system's library, which cexplore has built in as far as it has them at all. */
const BUILT_IN = ["c", "m", "pthread", "rt", "dl", "util", "atomic", "gcc", "gcc_s"];

export class Linker {
  readonly units: Unit[] = [];
  private readonly defined = new Set<string>();
  private readonly needed = new Set(["main"]);
  /** The members not yet taken from each archive of the open group, or null outside a group. */
  private group: Set<Unit[]> | null = null;
  private isWhole = false;
  /** The units of the shared libraries, each of which is loaded once however many others hold it. */
  private readonly shared = new Set<string>();

  constructor(
    private readonly folders: readonly string[],
    private readonly host: Host,
  ) {}

  add(unit: Unit): void {
    this.units.push(unit);
    for (const name of unit.defines) this.defined.add(name);
    for (const name of unit.needs) this.needed.add(name);
  }

  addFile(path: string): void {
    const content = this.host.readFile(path);
    if (isArchive(content)) {
      const members = membersOf(content, path, this.host).map((it) => unitsIn(it.content, `${path}(${it.name})`));
      this.search(new Set(members));
    } else if (/\.(so(\.\d+)*|dylib)$/.test(path)) {
      for (const unit of unitsIn(content, path)) this.addShared(unit);
    } else {
      for (const unit of unitsIn(content, path)) this.add(unit);
    }
  }

  /** `-lNAME`, or `-l:FILE`. */
  addLibrary(name: string): void {
    const files = name.startsWith(":") ? [name.slice(1)] : [`lib${name}.so`, `lib${name}.a`];
    const paths = this.folders.flatMap((folder) => files.map((file) => join(folder, file)));
    const path = BUILT_IN.includes(name) ? null : paths.find((candidate) => this.host.tryFile(candidate) !== null);
    if (path === undefined) throw new UsageError(`cannot find -l${name}: no -L folder has \`${files.at(-1)}\``);
    if (path !== null) this.addFile(path);
  }

  /** A word of `-Wl,`. Those that do not choose members have no meaning without machine code. */
  addOption(word: string): void {
    if (/^--?(no-)?whole-archive$/.test(word)) this.isWhole = !word.includes("no-");
    else if (word === "--start-group" || word === "-(") this.group = new Set();
    else if (word === "--end-group" || word === "-)") this.group = null;
    else if (/^--?(wrap|defsym)\b/.test(word))
      throw new UsageError(`unsupported linker option \`${word}\`: it changes what the program means`);
  }

  private addShared(unit: Unit): void {
    const key = JSON.stringify(unit);
    if (!this.shared.has(key)) this.add(unit);
    this.shared.add(key);
  }

  private search(members: Set<Unit[]>): void {
    const isWanted = ({ defines }: Unit): boolean =>
      defines.some((name) => this.needed.has(name) && !this.defined.has(name));
    const candidates = this.group ?? members;
    for (const member of members) candidates.add(member);
    for (let before = -1; before !== candidates.size; ) {
      before = candidates.size;
      for (const member of candidates) {
        if (!(this.isWhole && members.has(member)) && !member.some(isWanted)) continue;
        candidates.delete(member);
        for (const unit of member) this.add(unit);
      }
    }
  }
}
