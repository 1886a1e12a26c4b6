/**
 * The syntax tree of a translation unit (A.2). Literals stay as tokens, and alternate keywords such as `__const` take
 * their usual spelling. Chains nest as the standard says, so `a + b + ...` (to the left), `a = b = ...`, `?:` and
 * `else if` (to the right) can be as deep as they are long.
 */
export type * from "./tree/declarations.js";
export type * from "./tree/expressions.js";
export type * from "./tree/nodes.js";
export type * from "./tree/statements.js";
