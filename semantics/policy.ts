/** Which undefined behaviours the user lets a program have, and where. */
import type { Location } from "../memory-model/location.js";
import { type Allowance, FINER_ALLOWANCES } from "./catalogue/allowances.js";
import { CATALOGUE, type Fault, type UndefinedId } from "./catalogue/index.js";
import type { Kind, Risk } from "./catalogue/kind.js";

/** Each stands for every finding of these risks that has an allowance. */
const GROUPS: Readonly<Record<string, readonly Risk[]>> = { "low-risk": ["low"], "medium-risk": ["medium", "low"] };

/** All that `--allow` takes. */
export function allowanceNames(): string[] {
  const ids = Object.entries<Kind<never>>(CATALOGUE).flatMap(([id, { whenAllowed }]) => (whenAllowed ? id : []));
  return [...ids, ...Object.keys(FINER_ALLOWANCES), ...Object.keys(GROUPS)].sort();
}

/** An allowance or a group of them, for the places that have all that is given. */
export interface Permit {
  readonly name: string;
  /** A name means one file within a unit, and perhaps another in the next. */
  readonly files?: (file: string, unit: number) => boolean;
  readonly function?: string;
  readonly line?: { readonly unit: number; readonly file: string; readonly number: number };
}

/** Whose code it is: the function, if there is one, and the index of its translation unit. */
export interface Within {
  readonly name?: string;
  readonly unit?: number;
}

function appliesAt({ files, function: only, line }: Permit, location: Location, { name, unit }: Within): boolean {
  if (line) {
    const isThatFile = line.unit === unit && line.file === location.file;
    return isThatFile && (line.number === location.line || line.number === location.endLine);
  }
  if (only !== undefined && only !== name) return false;
  return !files || (unit !== undefined && files(location.file, unit));
}

type Form = Omit<Fault, "describe">;

/** The name by which a permit lifts a fault, if it does. */
function lifting({ name }: Permit, { id, allowance, also, risk }: Form): string | null {
  if (allowance === null) return null;
  if (name === allowance || name === also || name === id) return name;
  return GROUPS[name]?.includes(risk) ? allowance : null;
}

export class Policy {
  private readonly permits: Permit[] = [];
  private readonly everywhere = new Set<string>();

  constructor(
    permits: readonly Permit[] = [],
    /** Whether a fault that is not allowed is listed, and then passed as if it were. */
    readonly keepsGoing = false,
  ) {
    for (const permit of permits) this.add(permit);
  }

  /** The comments in a program add theirs as its files are read. */
  add(permit: Permit): void {
    this.permits.push(permit);
    if (!permit.files && !permit.function && !permit.line) this.everywhere.add(permit.name);
  }

  /** The allowance that lifts a fault at a place in a function; null if none does. */
  allowanceFor(fault: Form, location: Location, within: Within): string | null {
    for (const permit of this.permits) {
      const name = lifting(permit, fault);
      if (name !== null && appliesAt(permit, location, within)) return name;
    }
    return null;
  }

  /** Whether it is allowed by name and in every place, so that it need not even be looked for. */
  ignores(name: Allowance): boolean {
    return this.everywhere.has(name);
  }

  allowsSomewhere(name: Allowance): boolean {
    const risk = Object.hasOwn(CATALOGUE, name) ? (CATALOGUE[name as UndefinedId] as Kind<never>).risk : "low";
    return this.permits.some((permit) => permit.name === name || GROUPS[permit.name]?.includes(risk ?? "high"));
  }

  /** Whether every fault ends its execution. */
  get isStrict(): boolean {
    return !this.keepsGoing && this.permits.length === 0;
  }

  /** Whether an execution may go on from it. */
  mayPass(name: Allowance): boolean {
    return this.keepsGoing || this.allowsSomewhere(name);
  }
}
