/** The orders in which a full expression can go on, as the operands that the user sees. */

import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { type Progress, UNEVALUATED } from "../../semantics/dynamic/expressions/evaluation.js";
import type { Move } from "../../semantics/dynamic/machine/driver.js";
import type { OrderPlan } from "../reduction/order-plan.js";

export function liesWithin(inner: Operation, outer: Operation): boolean {
  let operation: Operation | null = inner;
  while (operation && operation.id < outer.id) operation = operation.parent;
  return operation === outer;
}

/** For each move, the largest operand that holds it and none of the others. */
export function branchesOf(moves: readonly Move[]): Operation[] {
  const holding = new Map<Operation, number>();
  for (const move of moves)
    for (let outer: Operation | null = move.operation; outer; outer = outer.parent)
      holding.set(outer, (holding.get(outer) ?? 0) + 1);
  return moves.map(({ kind, operation }) => {
    let branch = operation;
    while (kind !== "store" && branch.parent && holding.get(branch.parent) === 1) branch = branch.parent;
    return branch;
  });
}

export function stateOf({ values }: Progress, operation: Operation): Progress["values"][number] {
  return values[operation.id - operation.routine.instructions[operation.instruction].operations[0].id];
}

/** Whether it could make a difference when an operation runs. */
export function mayMatter(plan: OrderPlan, operation: Operation): boolean {
  return operation.isCall || plan.mayConflict(operation);
}

/** Whether two of the moves lead to operations that `conflicts` says may conflict. */
export function orderMatters(
  moves: readonly Move[],
  progress: Progress,
  conflicts: (operation: Operation) => boolean,
): boolean {
  if (moves.length < 2) return false;
  const hasAhead = (branch: Operation): boolean => {
    const open = [branch];
    for (const operation of open) {
      const state = stateOf(progress, operation);
      if (state === UNEVALUATED && conflicts(operation)) return true;
      if (typeof state === "symbol") for (const operand of operation.operands) open.push(operand);
    }
    return false;
  };
  const rivals = branchesOf(moves).filter((branch, index) =>
    moves[index].kind === "store" ? conflicts(branch) : hasAhead(branch),
  );
  return rivals.length > 1;
}
