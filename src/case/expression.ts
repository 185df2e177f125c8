/** Compiles the expressions of a case to closures. No text ever reaches `eval` or `Function`. */
import jsep from "jsep";
import { InputError } from "../errors.js";
import { suggest } from "./suggest.js";

export type Variable = "x" | "y" | "t" | "bed";
export type Scope = Record<Variable, number>;
type Term = (scope: Scope) => number;

export interface Expression {
  readonly evaluate: Term;
  readonly uses: ReadonlySet<Variable>;
}

const ONE_ARGUMENT =
  "abs sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceil sign";

/** Each function with its number of arguments; 0 stands for two or more. */
const FUNCTIONS = new Map<string, [number, (a: number, b: number) => number]>([
  ...ONE_ARGUMENT.split(" ").map((name): [string, [number, typeof Math.abs]] => [name, [1, Math[name as "abs"]]]),
  ["sech", [1, (a) => 1 / Math.cosh(a)]],
  ["atan2", [2, Math.atan2]],
  ["pow", [2, Math.pow]],
  ["min", [0, Math.min]],
  ["max", [0, Math.max]],
  ["hypot", [0, Math.hypot]],
]);

const OPERATORS: Readonly<Record<string, (a: Term, b: Term) => Term>> = {
  "+": (a, b) => (s) => a(s) + b(s),
  "-": (a, b) => (s) => a(s) - b(s),
  "*": (a, b) => (s) => a(s) * b(s),
  "/": (a, b) => (s) => a(s) / b(s),
  "**": (a, b) => (s) => a(s) ** b(s),
  "<": (a, b) => (s) => Number(a(s) < b(s)),
  ">": (a, b) => (s) => Number(a(s) > b(s)),
  "<=": (a, b) => (s) => Number(a(s) <= b(s)),
  ">=": (a, b) => (s) => Number(a(s) >= b(s)),
  "==": (a, b) => (s) => Number(a(s) === b(s)),
  "!=": (a, b) => (s) => Number(a(s) !== b(s)),
  "&&": (a, b) => (s) => Number(a(s) !== 0 && b(s) !== 0),
  "||": (a, b) => (s) => Number(a(s) !== 0 || b(s) !== 0),
};

const SIGNS: Readonly<Record<string, (a: Term) => Term>> = {
  "+": (a) => a,
  "-": (a) => (s) => -a(s),
  "!": (a) => (s) => Number(a(s) === 0),
};

const isOrdering = (node: jsep.Expression): boolean =>
  node.type === "BinaryExpression" && /^[<>]/.test(`${node.operator}`);

/** The parser forgets brackets, and −x^2 must differ from (−x)^2, so each pair becomes a call of this name. */
const BRACKETS = "$";

/** Well inside the call stack, and far beyond any formula that a person writes. */
const MAX_DEPTH = 1000;

const VARIABLES: Readonly<Record<Variable, Term>> = { x: (s) => s.x, y: (s) => s.y, t: (s) => s.t, bed: (s) => s.bed };

export function isReservedName(name: string): boolean {
  return FUNCTIONS.has(name) || ["x", "y", "t", "bed", "pi", "g", "true", "false", "null", "this"].includes(name);
}

export function compileExpression(
  text: string,
  variables: readonly Variable[],
  constants: ReadonlyMap<string, number>,
): Expression {
  const uses = new Set<Variable>();
  const refuse = (reason: string): never => {
    throw new InputError(`in "${text.length > 80 ? `${text.slice(0, 77)}...` : text}": ${reason}`);
  };

  const compileName = (name: string): Term => {
    const value = constants.get(name);
    if (value !== undefined) return () => value;
    const variable = variables.find((known) => known === name);
    if (!variable) return refuse(`"${name}" is not known here; ${suggest(name, [...variables, ...constants.keys()])}`);
    uses.add(variable);
    return VARIABLES[variable];
  };

  const compileCall = (name: string, terms: Term[]): Term => {
    if (name === BRACKETS) return terms.length === 1 ? terms[0] : refuse("brackets must hold one expression");
    const [arity, apply] =
      FUNCTIONS.get(name) ?? refuse(`there is no function "${name}"; ${suggest(name, [...FUNCTIONS.keys()])}`);
    if (arity === 0 ? terms.length < 2 : terms.length !== arity) {
      refuse(`${name} takes ${["two or more arguments", "one argument", "two arguments"][arity]}, not ${terms.length}`);
    }
    if (arity === 1) return (s) => apply(terms[0](s), 0);
    return terms.reduce((a, b) => (s) => apply(a(s), b(s)));
  };

  const compile = (tree: jsep.Expression, depth: number): Term => {
    if (depth > MAX_DEPTH) refuse(`it is nested more than ${MAX_DEPTH} deep`);
    const node = tree as jsep.CoreExpression;
    const inner = (child: jsep.Expression): Term => compile(child, depth + 1);
    if (node.type === "Literal" && typeof node.value === "number") {
      const { value } = node;
      return () => value;
    }
    if (node.type === "Identifier") return compileName(node.name);
    if (node.type === "CallExpression" && node.callee.type === "Identifier") {
      return compileCall(`${node.callee.name}`, node.arguments.map(inner));
    }
    if (node.type === "UnaryExpression" && SIGNS[node.operator]) return SIGNS[node.operator](inner(node.argument));
    if (node.type === "BinaryExpression" && OPERATORS[node.operator]) {
      if (node.operator === "**" && node.left.type === "UnaryExpression") {
        return inner({ ...node.left, argument: { ...node, left: node.left.argument } });
      }
      if (isOrdering(node) && isOrdering(node.left)) refuse("comparisons do not chain; write a < x && x < b");
      return OPERATORS[node.operator](inner(node.left), inner(node.right));
    }
    if (node.type === "ConditionalExpression") {
      const [test, then, otherwise] = [node.test, node.consequent, node.alternate].map(inner);
      return (s) => (test(s) !== 0 ? then(s) : otherwise(s));
    }
    if ("operator" in node) return refuse(`there is no operator ${node.operator}`);
    return refuse(
      "this is not one arithmetic expression; is an operator missing, or a decimal point typed as a comma?",
    );
  };

  let tree: jsep.Expression;
  try {
    tree = jsep(text.replaceAll("^", "**").replace(/(?<![\w)]\s*)\(/g, `${BRACKETS}(`));
  } catch (error) {
    if (error instanceof RangeError) refuse(`it is nested more than ${MAX_DEPTH} deep`);
    const { description = "it cannot be read" } = error as { description?: string };
    return refuse(description.replaceAll("**", "^"));
  }
  return { evaluate: compile(tree, 0), uses };
}
