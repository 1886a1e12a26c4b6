/** Which units make the program. As with `ld`, an archive gives only the members that define something still needed. */
import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import { UsageError } from "../../interpreter/index.js";
import type { Host } from "../host/host.js";
import { foldersIn } from "../host/paths.js";
import { isArchive, membersOf } from "./archive.js";
import type { Input } from "./arguments.js";
import { isCompiled } from "./marks.js";
import { type Unit, unitsIn } from "./objects.js";
import { readVersionScript } from "./version-script.js";

/** The parts of the system's library, which cexplore has built in as far as it has them at all. */
const BUILT_IN = ["c", "m", "pthread", "rt", "dl", "util", "atomic", "gcc", "gcc_s", "gcov"];

export type Product = "executable" | "library" | "object";

export class Linker {
  private readonly units: Unit[] = [];
  private readonly folders: readonly string[];
  private readonly defined = new Set<string>();
  private readonly needed = new Set<string>();
  /** The members not yet taken from each archive of the open group, or null outside a group. */
  private group: Set<Unit[]> | null = null;
  /** How the next library is taken, after the ways that `--push-state` has saved. */
  private readonly modes: { isWhole: boolean; isStatic: boolean }[];
  /** The units of the shared libraries, each of which is loaded once however many others hold it. */
  private readonly shared = new Set<string>();
  /** The shared libraries that the command line names. */
  private readonly libraries = new Set<string>();
  private readonly archiveOf = new Map<Unit, string>();

  constructor(
    private readonly inputs: readonly Input[],
    private readonly product: Product,
    private readonly output: string,
    private readonly host: Host,
  ) {
    this.folders = [...this.valuesOf("L"), ...foldersIn("LIBRARY_PATH")];
    this.modes = [{ isWhole: false, isStatic: false }];
    for (const name of [...(product === "executable" ? ["main"] : []), ...this.valuesOf("u")]) this.needed.add(name);
  }

  /** `translated` has a unit for each source among the inputs. */
  link(translated: readonly Unit[]): Unit[] {
    const waiting = [...translated];
    for (const { kind, word, value = "" } of this.inputs) {
      if (kind === "source") this.add(waiting.shift() as Unit);
      else if (kind === "file") this.addFile(word);
      else if (kind === "linker-option") this.follow(word, value);
    }
    return this.bound();
  }

  private valuesOf(option: string): string[] {
    return this.inputs.flatMap(({ kind, word, value = "" }) =>
      kind === "linker-option" && word === option ? value : [],
    );
  }

  private add(unit: Unit): void {
    this.units.push(unit);
    for (const name of unit.defines) this.defined.add(name);
    for (const name of unit.needs) this.needed.add(name);
  }

  private addFile(path: string): void {
    const content = this.host.readFile(path);
    if (isArchive(content)) {
      const members = membersOf(content, path, this.host).map((it) => unitsIn(it.content, `${path}(${it.name})`));
      for (const unit of members.flat()) this.archiveOf.set(unit, basename(path));
      this.search(new Set(members));
      return;
    }
    const units = unitsIn(content, path);
    // Version 1 of the format does not say that it holds a library.
    if (units.some(({ binding }) => binding?.library) || /\.(so(\.\d+)*|dylib)$/.test(path)) this.addShared(units);
    else for (const unit of units) this.add(unit);
  }

  /** `-lNAME`, or `-l:FILE`. */
  private addLibrary(name: string): void {
    const kinds = this.modes[0].isStatic ? ["a"] : ["so", "a"];
    const files = name.startsWith(":") ? [name.slice(1)] : kinds.map((kind) => `lib${name}.${kind}`);
    const isBuiltIn = BUILT_IN.includes(name);
    const path = this.folders
      .flatMap((folder) => files.map((file) => join(folder, file)))
      .find((candidate) => (isBuiltIn ? this.isOurs(candidate) : this.host.tryFile(candidate) !== null));
    if (path !== undefined) this.addFile(path);
    else if (!isBuiltIn) throw new UsageError(`cannot find -l${name}: no -L folder has \`${files.at(-1)}\``);
  }

  /** A project may have a `libutil.a` of its own, and a -L folder may also hold the system's. */
  private isOurs(path: string): boolean {
    const content = this.host.tryFile(path);
    if (content === null || !isArchive(content)) return content !== null && isCompiled(content);
    return membersOf(content, path, this.host).some((member) => isCompiled(member.content));
  }

  /** The options that count where they stand. Those that choose no definition have no meaning without machine code. */
  private follow(option: string, value: string): void {
    const { modes } = this;
    if (option === "l") this.addLibrary(value);
    else if (/^(no-)?whole-archive$/.test(option)) modes[0].isWhole = !option.startsWith("no-");
    else if (/^(Bstatic|static|dn|non_shared)$/.test(option)) modes[0].isStatic = true;
    else if (/^(Bdynamic|dy|call_shared)$/.test(option)) modes[0].isStatic = false;
    else if (option === "push-state") modes.unshift({ ...modes[0] });
    else if (option === "pop-state" && modes.length > 1) modes.shift();
    else if (option === "start-group" || option === "(") this.group = new Set();
    else if (option === "end-group" || option === ")") this.group = null;
    else if (option === "wrap" || option === "defsym")
      throw new UsageError(`unsupported linker option \`--${option}\`: it changes what the program means`);
  }

  /** The units of a library, and of those that it needs. */
  private addShared(units: readonly Unit[]): void {
    const indirect = new Set(units.flatMap(({ binding }) => binding?.needs ?? []));
    const hidden = new Set(
      units.flatMap(({ binding }) => binding?.hidden?.map((name) => binding.library + name) ?? []),
    );
    const defined = new Set(units.flatMap(({ defines }) => defines));
    for (const unit of units) {
      const library = unit.binding?.library;
      if (library !== undefined && !indirect.has(library)) this.libraries.add(library);
      const key = JSON.stringify(unit);
      if (this.shared.has(key)) continue;
      this.shared.add(key);
      this.units.push(unit);
      for (const name of unit.defines) if (!hidden.has(library + name)) this.defined.add(name);
      for (const name of unit.needs) if (!defined.has(name)) this.needed.add(name);
    }
  }

  private search(members: Set<Unit[]>): void {
    const isWanted = ({ defines }: Unit): boolean =>
      defines.some((name) => this.needed.has(name) && !this.defined.has(name));
    const candidates = this.group ?? members;
    for (const member of members) candidates.add(member);
    for (let before = -1; before !== candidates.size; ) {
      before = candidates.size;
      for (const member of candidates) {
        if (!(this.modes[0].isWhole && members.has(member)) && !member.some(isWanted)) continue;
        candidates.delete(member);
        for (const unit of member) this.add(unit);
      }
    }
  }

  /** The units, with each that is not of another library marked as the product's. */
  private bound(): Unit[] {
    if (this.product === "object") return this.units;
    const scripts = (option: string): ((name: string) => string | undefined)[] =>
      this.valuesOf(option).map((path) => readVersionScript(this.host.readFile(path), path));
    const [versions, dynamic] = [scripts("version-script"), scripts("dynamic-list")];
    const excluded = this.valuesOf("exclude-libs").flatMap((list) => list.split(/[,:]/));
    const has = (option: string): boolean => this.valuesOf(option).length > 0;
    const isHidden = (name: string, archive: string | undefined): boolean =>
      versions.map((scopeOf) => scopeOf(name)).find(Boolean) === "local" ||
      (archive !== undefined && excluded.some((each) => ["ALL", archive, archive.replace(/\.a$/, "")].includes(each)));
    const isProtected = (name: string, { variables = [] }: Unit): boolean => {
      if (dynamic.length > 0) return !dynamic.some((scopeOf) => scopeOf(name));
      return has("Bsymbolic") || (has("Bsymbolic-functions") && !variables.includes(name));
    };
    const own = this.units.filter(({ binding }) => binding?.library === undefined);
    const bindings = own.map((unit) => {
      const { defines, binding } = unit;
      return {
        needs: [...this.libraries],
        hidden: [...(binding?.hidden ?? []), ...defines.filter((name) => isHidden(name, this.archiveOf.get(unit)))],
        protected: [...(binding?.protected ?? []), ...defines.filter((name) => isProtected(name, unit))],
      };
    });
    // A library is known by what it holds, and by the name that it was made with, since its file goes by several.
    const library = this.product === "library" ? digestOf([own, bindings, basename(this.output)]) : undefined;
    const bindingOf = new Map(own.map((unit, index) => [unit, { library, ...bindings[index] }]));
    return this.units.map((unit) => ({ ...unit, binding: bindingOf.get(unit) ?? unit.binding }));
  }
}

function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}
