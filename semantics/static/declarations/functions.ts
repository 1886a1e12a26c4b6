/** 6.9.1: function definitions. */

import { changesWhenPromoted } from "../../../memory-model/compatibility.js";
import type { FunctionType, Type } from "../../../memory-model/types.js";
import type { Expression, Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import type { Context, CurrentFunction } from "../context.js";
import { promotedType } from "../conversions.js";
import { isInlineDefinition } from "../entities.js";
import { recordAttributes } from "../expressions/has-attribute.js";
import { earlier, invalid, recover, Unsupported } from "../failures.js";
import { convert, load } from "../operands.js";
import { blockItems } from "../statements/blocks.js";
import { checkLabels } from "../statements/jumps.js";
import { quoted } from "../type-names.js";
import { isComplete } from "../type-properties.js";
import { attributesOf, readAttributes } from "./attributes.js";
import { checkFileScopeStorage, evaluate } from "./declarations.js";
import { derive, functionReturning } from "./declarators.js";
import { agreesWithOldStyle, declareFunction, declareUnsupported } from "./linkage.js";
import { declareFailed, declareOnce } from "./names.js";
import { declareParameter, declareParameters, type Parameter } from "./parameters.js";
import { declarationSpecifiers } from "./specifiers.js";
import { adviceOnTag } from "./tags.js";

export function functionDefinition(cx: Context, node: Syntax.FunctionDefinition): void {
  recover(
    cx,
    () => cx.within({ extension: node.extension }, () => define(cx, node)),
    (failure) => {
      if (failure instanceof Unsupported) declareUnsupported(cx, node.declarator, node.specifiers, failure);
      declareFailed(cx, node.declarator.name, failure);
    },
  );
}

function define(cx: Context, node: Syntax.FunctionDefinition): void {
  const { declarator, body } = node;
  const name = declarator.name as Syntax.Identifier;
  const derivation = declarator.derivations.at(-1) as Syntax.FunctionDerivation;
  const specifiers = declarationSpecifiers(cx, node.specifiers);
  if (specifiers.storage === "typedef" || specifiers.inferred) {
    throw invalid(`a function definition cannot be \`${specifiers.storage ?? "auto"}\``, name, "6.9.1p4");
  }
  checkFileScopeStorage(cx, specifiers, name);
  const attributes = attributesOf(node.specifiers, declarator);
  const traits = readAttributes(cx, attributes);
  const returns = derive(cx, specifiers.type, declarator.derivations.slice(0, -1), []);
  if (returns.kind === "void" && returns.qualifiers)
    cx.tolerate("a function cannot return a qualified `void`", name, "6.9.1p3");
  if (returns.kind !== "void" && returns.kind !== "function" && !isComplete(returns)) {
    throw invalid(
      `\`${name.name}\` returns the incomplete type ${quoted(returns)}${adviceOnTag(cx, returns)}`,
      name,
      "6.9.1p3",
    );
  }

  // The parameters are in the scope of the body, but the function is declared outside it, once they are known.
  const current: CurrentFunction = {
    entity: null,
    returns: unqualified(returns),
    variables: [],
    lastParameter: null,
    labelUses: [],
    name: null,
  };
  const outside = cx.enterBlock({ function: current, labels: { labels: new Map(), outer: null } });
  const effects: Expression[] = [];
  const listed = declareParameters(cx, derivation, effects);
  if (listed && node.parameterDeclarations.length > 0) {
    throw invalid(
      "parameters that have a prototype cannot be declared again",
      node.parameterDeclarations[0],
      "6.9.1p5",
    );
  }
  const parameters = listed ?? oldStyleParameters(cx, node, derivation, effects);
  for (const { variable } of parameters) {
    if (variable.name === "") cx.since(2023, "a parameter without a name in a definition", variable, "6.9.1p5");
    if (!isComplete(variable.type))
      throw invalid(
        `a parameter has the incomplete type ${quoted(variable.type)}${adviceOnTag(cx, variable.type)}`,
        variable,
        "6.7.6.3p4",
      );
  }
  const [inside, scope] = [cx.here, cx.scopes.current];
  cx.restore(outside);

  const types = parameters.map(({ variable }) => variable.type);
  const prototype = listed ? null : overridingPrototype(cx, name, types);
  const type = functionReturning(returns, listed ? types : prototype, derivation);
  const previous = cx.linked.get(name.name);
  const replaceable = previous?.kind === "function" && previous.gnuInline && isInlineDefinition(previous);
  if (previous?.state === "defined" && !replaceable) {
    throw invalid(
      `\`${name.name}\` is defined twice`,
      name,
      "6.9p3",
      earlier(previous, "the first definition is here"),
    );
  }
  const declaredBefore = previous?.type;
  const entity = declareFunction(cx, { name, type, specifiers, traits, asmLabel: null }, true);
  recordAttributes(cx, entity, attributes);
  if (!type.parameters) entity.oldStyleParameters = types.map((each) => promotedType(unqualified(each), cx.target));
  if (declaredBefore && !agreesWithOldStyle(entity, declaredBefore)) {
    cx.error(
      `the parameters of \`${name.name}\` do not match its prototype ${quoted(declaredBefore)}`,
      name,
      "6.7.6.3p15",
      earlier(entity),
    );
  }
  entity.state = "defined";
  entity.location = name.location;
  Object.assign(entity.symbol, { type, location: name.location });

  cx.here = inside;
  cx.scopes.enter("block", scope);
  current.entity = entity;
  current.lastParameter = parameters.at(-1) ?? null;
  const statements: Statement[] = [];
  const received = parameters.map((parameter, i) => receivedAs(cx, parameter, prototype?.[i], statements));
  statements.push(...effects.map(evaluate));
  blockItems(cx, body, body.items, statements);
  checkLabels(cx, current);
  cx.restore(outside);
  const leastSizes = parameters.flatMap(({ variable, leastSize }) =>
    leastSize ? [{ parameter: variable, size: leastSize }] : [],
  );
  entity.symbol.definition = {
    parameters: received,
    oldStyle: !type.parameters,
    leastSizes: leastSizes.length > 0 ? leastSizes : undefined,
    body: { kind: "block", location: body.location, variables: inside.variables, body: statements },
    variables: current.variables,
    end: body.end,
  };
}

/** 6.9.1p6. */
function oldStyleParameters(
  cx: Context,
  node: Syntax.FunctionDefinition,
  { identifiers }: Syntax.FunctionDerivation,
  effects: Expression[],
): Parameter[] {
  const declared = new Map<string, Parameter>();
  if (cx.dialect.year >= 2023) cx.tolerate("C23 has no old-style function definitions", node.declarator, "6.9.1p5");
  for (const declaration of node.parameterDeclarations) {
    const specifiers = declarationSpecifiers(cx, declaration.specifiers);
    if (declaration.declarators.length === 0)
      cx.tolerate("this declaration declares no parameter", declaration, "6.9.1p6");
    for (const each of declaration.declarators) {
      const name = each.declarator.name?.name ?? "";
      if (each.initializer) cx.error("a parameter cannot have an initializer", each.initializer, "6.9.1p6");
      if (!identifiers.some((listed) => listed.name === name))
        cx.error(`there is no parameter \`${name}\``, each, "6.9.1p6");
      declared.set(name, declareParameter(cx, declaration.specifiers, specifiers, each, effects));
    }
  }
  return identifiers.map((identifier, i) => {
    const { name, location } = identifier;
    if (identifiers.findIndex((other) => other.name === name) < i)
      throw invalid(`two parameters are named \`${name}\``, identifier, "6.7p3");
    const known = declared.get(name);
    if (known) return known;
    if (cx.dialect.year >= 1999)
      cx.error(`the type of \`${name}\` is missing; only -std=gnu89 takes it to be \`int\``, identifier, "6.9.1p6");
    const variable = cx.newVariable(name, cx.types.int, location);
    declareOnce(cx, identifier, { kind: "variable", variable, location });
    return { variable, written: variable.type, leastSize: null };
  });
}

/** In GNU C, an earlier prototype with the unpromoted types governs an old-style definition. */
function overridingPrototype(cx: Context, name: Syntax.Identifier, types: readonly Type[]): FunctionType["parameters"] {
  const type = cx.linked.get(name.name)?.type;
  const parameters = type?.kind === "function" && type.parameters?.length === types.length ? type.parameters : null;
  const matches = (parameter: Type, i: number): boolean =>
    [unqualified(types[i]), promotedType(unqualified(types[i]), cx.target)].some((each) =>
      compatible(unqualified(parameter), each),
    );
  if (!parameters?.some(changesWhenPromoted) || !parameters.every(matches)) return null;
  cx.extension(`the promoted parameters of \`${name.name}\` do not match its prototype`, name, "6.7.6.3p15");
  return parameters;
}

/** The variable that takes the argument: a hidden one where an overriding prototype passes another type. */
function receivedAs(
  cx: Context,
  { variable }: Parameter,
  passed: Type | undefined,
  out: Statement[],
): Parameter["variable"] {
  if (!passed || compatible(unqualified(passed), unqualified(variable.type))) return variable;
  const { location } = variable;
  const hidden = cx.newVariable("", passed, location);
  const value = convert(cx, load({ kind: "local", type: passed, location, variable: hidden }), variable.type);
  cx.here.variables.push(variable);
  out.push({
    kind: "declare",
    location,
    variable,
    initializer: { zeroed: false, entries: [{ offset: 0, bitField: null, value }] },
  });
  return hidden;
}
