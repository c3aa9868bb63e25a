// What the models that a formula calls know about its parameters.
import { Locals, namesIn } from "../formula/syntax/scope.js";
import type { Syntax } from "../formula/syntax/syntax.js";
import type { RoleName } from "./definition.js";
import type { Expansion } from "./expand.js";
import type { Component, Inliner } from "./inline.js";
import { numberClashes, numbered } from "./numbering.js";

/** What a parameter does, for the search for starting values. It may have either sign unless its limits say otherwise. */
export interface Role {
  /** A `shape` has no units, and comes with a `range`. */
  readonly kind: RoleName | "shape";
  /** Its typical values. */
  readonly range?: readonly [number, number];
  /** The formula of the variable that it is measured along: usually one name, but `log(x)` for `gaussian(log(x), …)`. */
  readonly along: string;
  /** The parameters of one call of a model have the same number here. */
  readonly component: number;
  /** The name of that model. */
  readonly model: string;
}

/** The hints about those of a component's arguments that are bare names, under these names. */
function aboutBareNames<Hint>({ meanings }: Component, hints: Readonly<Record<string, Hint>> = {}): [string, Hint][] {
  return Object.entries(hints).flatMap(([parameter, hint]) => {
    const argument = meanings.get(parameter);
    return argument?.kind === "name" ? [[argument.name, hint]] : [];
  });
}

/** For each name, the values that every model it is passed to accepts. */
export function naturalLimits(components: readonly Component[]): Map<string, [number, number]> {
  const limits = new Map<string, [number, number]>();
  for (const component of components) {
    for (const [name, [lower, upper]] of aboutBareNames(component, component.template.definition.limits)) {
      const [low, high] = limits.get(name) ?? [-Infinity, Infinity];
      limits.set(name, [Math.max(low, lower ?? low), Math.min(high, upper ?? high)]);
    }
  }
  return limits;
}

/** For each name, its role in the first model that gives it one. */
export function rolesIn(components: readonly Component[], inliner: Inliner): Map<string, Role> {
  const roles = new Map<string, Role>();
  components.forEach((component, index) => {
    const { template, meanings } = component;
    for (const [name, hint] of aboutBareNames(component, template.definition.roles)) {
      if (roles.has(name)) continue;
      const given = typeof hint === "string" ? { role: hint, along: template.variables[0] } : hint;
      const variable = "along" in given ? given.along : template.variables[0];
      roles.set(name, {
        ...("role" in given ? { kind: given.role } : { kind: "shape", range: given }),
        along: inliner.format(meanings.get(variable) as Syntax),
        component: index,
        model: template.name,
      });
    }
  });
  return roles;
}

/** A component's derived quantities, less those that are fixed numbers, vary with x, or are cancelled by `pdf`. */
function quantitiesOf(
  { template, meanings, isNormalised }: Component,
  inliner: Inliner,
  locals: Locals,
): [string, Syntax][] {
  const variables = template.variables.map((name) => meanings.get(name) as Syntax);
  const varying = variables.flatMap((variable) => (variable.kind === "name" ? [variable.name] : []));
  return template.derived.flatMap(([name, formula]) => {
    if (isNormalised && template.namesBehind(formula).some((used) => used === template.amplitude)) return [];
    const inlined = locals.around(inliner.inline(formula, [], meanings));
    const names = namesIn(inlined);
    if (locals.usesIn(new Locals(inlined).result).hasStates) return [];
    return names.length === 0 || names.some((used) => varying.includes(used)) ? [] : [[name, inlined]];
  });
}

/** The derived quantities of the calls in the formula itself, numbered like their parameters or where they clash. */
export function derivedIn(
  components: readonly Component[],
  inliner: Inliner,
  { syntax, numbers }: Expansion,
  locals: Locals,
): Map<string, Syntax> {
  const written = components.filter(({ isWritten }) => isWritten);
  const quantities = written.map((component) => quantitiesOf(component, inliner, locals));
  const claims = written.map(({ call }, k) => ({
    names: quantities[k].map(([name]) => name),
    number: numbers.get(call),
  }));
  const given = numberClashes(claims, namesIn(syntax));
  return new Map(quantities.flatMap((list, k) => list.map(([name, formula]) => [numbered(name, given[k]), formula])));
}
