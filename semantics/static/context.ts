/** What is known at one point of a translation unit while it is elaborated into core terms. */

import { type BasicTypes, basicTypes } from "../../memory-model/basic-types.js";
import type { Location, Note } from "../../memory-model/location.js";
import type { Target } from "../../memory-model/target.js";
import {
  alignmentOf,
  type EnumDefinition,
  type IntegerType,
  type RecordDefinition,
  type Type,
} from "../../memory-model/types.js";
import type { UndefinedBehaviour } from "../catalogue/index.js";
import type { StaticObject, Variable } from "../core/program.js";
import type { Case, Expression, Initializer, Label, Place } from "../core/terms.js";
import type { Diagnostics, Forecast } from "../diagnostics.js";
import type { Dialect } from "../dialect.js";
import type { SystemHeader } from "../library/operating-system.js";
import type { Policy } from "../policy.js";
import type * as Syntax from "../syntax/tree.js";
import type { Entity, FunctionEntity, Mutable, ObjectEntity, Reference } from "./entities.js";
import { type At, invalid, refuseVariableValue } from "./failures.js";
import { Scopes } from "./scopes.js";

/** What all the translation units of one program share. */
export interface Environment {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly diagnostics: Diagnostics;
  readonly policy: Pick<Policy, "allowanceFor">;
  /** The external names that some unit defines, so that they do not mean the library's. */
  readonly definedNames: Pick<ReadonlySet<string>, "has">;
  /** A library function or object as its header declares it. */
  readonly libraryDeclaration: (name: string) => Entity | undefined;
  /**
   * Asked before array lengths are checked anywhere but in an assignment or an initializer. The checks are operations,
   * so it says no for a witness whose numbers do not count them.
   */
  readonly checksAllLengths?: () => boolean;
  /** `-Wall`. */
  readonly warnsOfSlips?: boolean;
  /** For the wording of errors: the macros that are defined at the end of the unit. */
  readonly macroNames?: () => readonly string[];
}

/** Something that no jump may enter (6.8.6.1p1), inside the `outer` ones. */
export interface Barrier {
  readonly what: string;
  readonly location: Location;
  readonly outer: Barrier | null;
}

export interface NamedLabel {
  readonly label: Label;
  definition: { readonly location: Location; readonly barrier: Barrier | null } | null;
}

export interface LabelScope {
  readonly labels: Map<string, NamedLabel>;
  /** Null for the function itself; the others come from GNU `__label__`. */
  readonly outer: LabelScope | null;
}

export interface CurrentFunction {
  /** Null while the parameters are declared. */
  entity: FunctionEntity | null;
  returns: Type;
  readonly variables: Variable[];
  /** 7.16.1.4p4: the rightmost parameter and its type before adjustment, if an ellipsis follows it. */
  lastParameter: { readonly variable: Variable; readonly written: Type } | null;
  /** Each use of a label. Taking its address is not a jump, so that has no `from`. */
  readonly labelUses: { readonly target: NamedLabel; readonly at: At; readonly from?: Barrier | null }[];
  /** `__func__`, once it is used. */
  name: ObjectEntity | null;
}

export interface CurrentSwitch {
  readonly type: IntegerType;
  readonly barrier: Barrier | null;
  readonly cases: (Case & At)[];
  otherwise: { readonly label: Label; readonly location: Location } | null;
}

/** What depends on the constructs that enclose the present one. */
export interface Surroundings {
  readonly function: CurrentFunction | null;
  /** The variables of the innermost block. */
  readonly variables: Variable[];
  readonly labels: LabelScope | null;
  readonly barrier: Barrier | null;
  readonly breakTo: Label | null;
  readonly continueTo: Label | null;
  readonly switch: CurrentSwitch | null;
  /** A constant condition rules this code out. */
  readonly dead: boolean;
  /** Under GNU `__extension__`. */
  readonly extension: boolean;
  /** 7.6.1p2: the state of `#pragma STDC FENV_ACCESS`. */
  readonly fenvAccess: boolean;
}

export interface Mark {
  readonly here: Surroundings;
  readonly depth: number;
}

const STANDARD_NAMES = { 1999: "C99", 2011: "C11", 2023: "C23" } as const;

export class Context {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly diagnostics: Diagnostics;
  readonly types: BasicTypes;
  readonly scopes = new Scopes();
  here: Surroundings = {
    function: null,
    variables: [],
    labels: null,
    barrier: null,
    breakTo: null,
    continueTo: null,
    switch: null,
    dead: false,
    extension: false,
    fenvAccess: true,
  };
  /** The declaration or statement that elaboration has come to. */
  reached: Location;
  failures = 0;

  readonly entities: Entity[] = [];
  /** Those that have linkage, by name. */
  readonly linked = new Map<string, Entity>();
  readonly references: Reference[] = [];
  /** The declarators of the function definitions, those that are yet to be reached included. */
  readonly definitions = new Map<string, Syntax.Declarator>();
  /** For the wording of errors: all of the unit, and the undeclared names that have been reported, with their functions. */
  text: readonly Syntax.ExternalDeclaration[] = [];
  readonly reportedNames = new Map<string, CurrentFunction | null>();
  /** Set once a debugger asks about expressions: advice to change the program would be out of place. */
  isQueried = false;
  /** They are given out at the end of the unit, but for those in operands that are not evaluated. */
  readonly forecasts: Forecast[] = [];

  /** Constants that were folded from more than 6.6p6 allows in an integer constant expression. */
  readonly merelyFolded = new WeakSet<Expression>();
  /** The initializers of the objects that cannot change, and whether each is C23's `constexpr`. */
  readonly unchanging = new Map<Variable | StaticObject, { initializer: Initializer; constexpr: boolean }>();
  readonly registers = new Set<Variable>();
  /** For `__builtin_has_attribute`: what is written on each entity, variable, typedef, structure, union and member. */
  readonly attributes = new Map<object, Syntax.Attributes>();
  readonly transparentUnions = new Set<RecordDefinition>();
  readonly recordsBeingDefined = new Set<RecordDefinition>();
  /** The type of each complete enumeration, which a typedef made while it was incomplete does not know. */
  readonly enumerations = new Map<EnumDefinition, IntegerType>();
  /** `#pragma pack`: the limit in force is the last. */
  readonly packing: { readonly name: string | null; limit: number }[] = [{ name: null, limit: Infinity }];
  /** `#pragma GCC visibility`: the one in force is the last. */
  readonly visibilities: string[] = [];
  readonly weakNames = new Set<string>();
  /** The included headers that leave out what needs an operating system. */
  readonly systemHeaders: SystemHeader[] = [];
  /** How many tags have been defined as records of variable size. */
  variableTags = 0;
  /** The one call in the present full expression that may be of `setjmp` (7.13.1.1p4). */
  setjmpCall: Syntax.Expression | null = null;

  constructor(
    readonly environment: Environment,
    /** Tells the units of a program apart. */
    readonly unit: number,
    file: string,
  ) {
    this.target = environment.target;
    this.dialect = environment.dialect;
    this.diagnostics = environment.diagnostics;
    this.types = basicTypes(environment.target);
    this.reached = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
  }

  mark(): Mark {
    return { here: this.here, depth: this.scopes.depth };
  }

  restore({ here, depth }: Mark): void {
    this.here = here;
    this.scopes.leaveTo(depth);
  }

  /** Runs `action` with some surroundings changed. What it declares stays in scope, with the barrier that it makes. */
  within<Result>(changes: Partial<Pick<Surroundings, "dead" | "extension">>, action: () => Result): Result {
    const { dead, extension } = this.here;
    this.here = { ...this.here, ...changes };
    const result = action();
    this.here = { ...this.here, dead, extension };
    return result;
  }

  /** 6.8p3: opens a block. Restoring the mark closes it. */
  enterBlock(changes?: Partial<Surroundings>, isScope = true): Mark {
    const mark = this.mark();
    this.here = { ...this.here, variables: [], ...changes };
    if (isScope) this.scopes.enter("block");
    return mark;
  }

  /** Whether objects declared here can have automatic storage duration. */
  get inBlock(): boolean {
    return this.here.function !== null && this.scopes.current.kind === "block";
  }

  /** A variable of the present function that no block holds yet. */
  newVariable(name: string, type: Type, location: Location, alignment = alignmentOf(type)): Mutable<Variable> {
    const variables = this.here.function?.variables;
    if (!variables) throw invalid("this expression is allowed only inside a function", { location }, "6.6p3");
    const variable = { name, slot: variables.length, type, alignment, location };
    variables.push(variable);
    return variable;
  }

  /** An unnamed variable of the innermost block. */
  hiddenLocal(type: Type, location: Location): Place & { kind: "local" } {
    refuseVariableValue(type, { location });
    const variable = this.newVariable("", type, location);
    this.here.variables.push(variable);
    return { kind: "local", type, location, variable };
  }

  /** The place that designates `entity`, which counts as a use of it (6.9p5). */
  refer(entity: Entity, type: Type, location: Location): Place {
    const term: Reference["term"] =
      entity.kind === "object"
        ? { kind: "static", type, location, object: entity.object }
        : { kind: "function", type, location, symbol: entity.symbol };
    this.references.push({ entity, term, from: this.here.function?.entity ?? null, dead: this.here.dead });
    return term;
  }

  /** Elaborates an operand that is not evaluated, unless `evaluated` says otherwise: what it names is not used. */
  unevaluated<Result>(action: () => Result, evaluated?: (result: Result) => boolean): Result {
    const count = this.references.length;
    const forecasts = this.forecasts.length;
    const result = action();
    if (!evaluated?.(result)) [this.references.length, this.forecasts.length] = [count, forecasts];
    return result;
  }

  /** The same, but 6.9p3 excuses only `sizeof` and `_Alignof`: what has internal linkage still needs a definition. */
  mentioning<Result>(action: () => Result): Result {
    const count = this.references.length;
    const forecasts = this.forecasts.length;
    const result = action();
    this.forecasts.length = forecasts;
    for (const reference of this.references.splice(count)) {
      if (this.dialect.pedantic && this.dialect.year < 2023 && reference.entity.linkage === "internal")
        this.references.push({ ...reference, dead: true });
    }
    return result;
  }

  error(message: string, at: At, clause?: string, notes?: readonly Note[]): void {
    this.diagnostics.error(message, at.location, clause, notes);
  }

  private exempt(at: At): boolean {
    return at.bundled === true || this.here.extension;
  }

  /** A constraint violation of which GCC only warns. */
  tolerate(message: string, at: At, clause?: string, notes?: readonly Note[]): void {
    if (this.exempt(at)) this.diagnostics.warn(message, at.location, clause, notes);
    else this.diagnostics.tolerate(message, at.location, clause, notes);
  }

  /** A construct that a GNU extension defines. */
  extension(message: string, at: At, clause?: string): void {
    if (!this.exempt(at)) this.diagnostics.extension(message, at.location, clause);
  }

  /** A construct of a later standard, which GCC accepts in the earlier ones. */
  since(year: keyof typeof STANDARD_NAMES, what: string, at: At, clause?: string): void {
    if (this.dialect.year < year) this.extension(`${what} needs ${STANDARD_NAMES[year]}`, at, clause);
  }

  undefinedText(behaviour: UndefinedBehaviour, at: At): void {
    this.diagnostics.undefinedText(behaviour, at.location);
  }

  /** Text that is undefined by the letter, but that every compiler reads in the same way. */
  undefinedByTheLetter(behaviour: UndefinedBehaviour, at: At): void {
    if (this.exempt(at)) return;
    if (this.dialect.pedantic) this.undefinedText(behaviour, at);
    else this.diagnostics.warn(behaviour.message, at.location, behaviour.clause, behaviour.notes);
  }

  /** Text that the standard leaves undefined and GNU C defines. */
  undefinedButForExtension(behaviour: UndefinedBehaviour, at: At): void {
    if (this.dialect.pedantic && !this.exempt(at)) this.undefinedText(behaviour, at);
  }
}
