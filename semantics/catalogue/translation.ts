/** The facts that the rules of translation raise, and their wording. Constraint errors share some of it. */

const CONSTANT_ROLES = {
  caseLabel: "a `case` label",
  staticAssertion: "a static assertion",
  bitFieldWidth: "the width of a bit-field",
  bitIntWidth: "the width of `_BitInt`",
  alignment: "an alignment",
  designatorIndex: "the index in a designator",
  fileScopeLength: "the length of an array outside a function",
  choiceCondition: "the condition of `__builtin_choose_expr`",
  sizeKind: "the kind of size",
  compoundLiteral: "the initializer of this compound literal",
};

/** What a constant expression is needed for. */
export type ConstantRole =
  | keyof typeof CONSTANT_ROLES
  | {
      readonly kind: "enumerator" | "attribute-argument" | "initializer" | "static-initializer";
      readonly name: string;
    };

export function describeConstantRole(role: ConstantRole): string {
  if (typeof role === "string") return CONSTANT_ROLES[role];
  switch (role.kind) {
    case "enumerator":
      return `the value of \`${role.name}\``;
    case "attribute-argument":
      return `the argument of \`${role.name}\``;
    case "initializer":
      return `the initializer of \`${role.name}\``;
    case "static-initializer":
      return `the initializer of \`${role.name}\`, which is static,`;
  }
}

export interface CallArgument {
  /** Counted from 1. */
  readonly position: number;
  /** Null when the call does not name the function. */
  readonly callee: string | null;
}

export function describeCallee(callee: string | null): string {
  return callee === null ? "the function" : `\`${callee}\``;
}

export function describeArgument({ position, callee }: CallArgument): string {
  return `argument ${position} of ${describeCallee(callee)}`;
}

/** `last` is the name of the last parameter. */
export type VaStartFault =
  | { readonly kind: "not-variadic" }
  | { readonly kind: "not-last" | "register"; readonly last: string }
  | { readonly kind: "adjusted" | "promoted"; readonly last: string; readonly type: string };

export function describeVaStartFault(fault: VaStartFault): string {
  switch (fault.kind) {
    case "not-variadic":
      return "this function's parameters do not end with `...`";
    case "not-last":
      return `its second argument is not \`${fault.last}\`, the last parameter`;
    case "register":
      return `\`${fault.last}\` is declared \`register\``;
    case "adjusted":
      return `\`${fault.last}\` is declared as ${fault.type}`;
    case "promoted":
      return `\`${fault.last}\` has the type ${fault.type}, which promotion changes`;
  }
}

export type OffsetofFault =
  { readonly kind: "bit-field"; readonly member: string } | { readonly kind: "not-an-array"; readonly type: string };

export function describeOffsetofFault(fault: OffsetofFault): string {
  return fault.kind === "bit-field" ? `\`${fault.member}\` is a bit-field` : `${fault.type} is not an array`;
}
