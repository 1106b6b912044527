// What the user can ask of a sampling method, and how that becomes numbers for one box.
import { InputError, type Path } from "../base/errors.ts";
import { brief } from "../base/text.ts";
import { constant, FormulaEvaluator } from "../formula/evaluate.ts";
import { type FormulaSource, parseFormula } from "../formula/parse.ts";
import { type Scales, unitModulus } from "./medium/scales.ts";

export const METHOD_NAMES = {
  dirichlet: "Dirichlet",
  periodic: "Periodic",
  neumann: "Neumann",
  oversampled: "Oversampled",
  filtered: "Filtered problem",
  regularised: "Regularised",
  parabolic: "Parabolic",
  modified: "Modified elliptic",
  dyadic: "Dyadic",
  wave: "Wave",
  "wave-kernel": "Wave, kernel",
};

export type MethodKind = keyof typeof METHOD_NAMES;
export type Route = "lanczos" | "rkc" | "lanczos-solve" | "spectral";

/** The schema in case/method-schema.ts explains each key. */
export interface Method {
  kind: MethodKind;
  q?: number;
  p?: number;
  k?: number;
  L?: FormulaSource;
  T?: FormulaSource;
  form?: "flux" | "energy";
  box?: "dirichlet" | "periodic";
  route?: Route;
  modes?: number;
  theta?: number;
  eta?: number;
  tau?: number;
  reach?: number;
  degree?: 1 | 3;
}

/** The keys that have an effect on each kind. */
export const METHOD_KEYS: Record<MethodKind, (keyof Method)[]> = {
  dirichlet: [],
  periodic: [],
  neumann: [],
  oversampled: ["q", "L", "form", "box"],
  filtered: ["q"],
  regularised: ["q", "L", "T", "k", "form", "box"],
  parabolic: ["q", "L", "T", "box", "route", "theta"],
  modified: ["q", "L", "T", "form", "box", "route", "modes"],
  dyadic: ["q", "L", "k", "box"],
  wave: ["q", "L", "T", "form", "box"],
  "wave-kernel": ["p", "q", "L", "T", "form", "box", "eta", "tau", "reach", "degree"],
};

export const ROUTES: Partial<Record<MethodKind, Route[]>> = {
  parabolic: ["lanczos", "rkc"],
  modified: ["lanczos", "lanczos-solve", "spectral"],
};

export const DEFAULTS = {
  q: 3,
  p: 3,
  k: 1,
  theta: 0.03,
  reach: 1,
  degree: 1,
  box: "dirichlet",
  route: "lanczos",
} as const;

export const isClassical = (kind: MethodKind): kind is "dirichlet" | "periodic" | "neumann" =>
  METHOD_KEYS[kind].length === 0;
export const isWave = (kind: MethodKind): boolean => kind === "wave" || kind === "wave-kernel";
export const usesTime = (kind: MethodKind): boolean => METHOD_KEYS[kind].includes("T");

/** A method with every choice made for a box of R periods. L is in periods too. */
export interface Plan extends Required<Omit<Method, "L" | "T" | "modes" | "eta" | "tau" | "reach">> {
  R: number;
  L: number;
  /** 0 for methods without one. */
  T: number;
  modes?: number;
  /** The first shift of the dyadic method. */
  shift?: number;
}

export function defaultForm(kind: MethodKind, random: boolean): "flux" | "energy" {
  return kind === "regularised" || kind === "wave-kernel" || (kind === "modified" && random) ? "energy" : "flux";
}

export function methodName(method: Method): string {
  const { kind, p = DEFAULTS.p, q = DEFAULTS.q, k = DEFAULTS.k } = method;
  const applies = (key: keyof Method): boolean => METHOD_KEYS[kind].includes(key);
  const details = [
    applies("p") && `p = ${p}`,
    applies("q") && `q = ${q}`,
    applies("k") && k !== DEFAULTS.k && `k = ${k}`,
    applies("form") && method.form,
    applies("box") && method.box === "periodic" && "periodic box",
    applies("route") && method.route !== DEFAULTS.route && method.route,
  ];
  return [METHOD_NAMES[kind], ...details].filter(Boolean).join(", ");
}

/** The power of 1/R at which the error should fall in the end. */
export function expectedRate({ kind, q = DEFAULTS.q }: Method, dimension: number): number {
  if (kind === "wave-kernel") return q + 2;
  if (isClassical(kind) || kind === "oversampled") return 1;
  return kind === "filtered" && dimension > 1 ? Math.min(2, q + 1) : q + 1;
}

function evaluate(source: FormulaSource, values: Record<string, number>, path: Path): number {
  const bindings = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, constant(value)]));
  const value = new FormulaEvaluator(parseFormula(source, Object.keys(values), path)).onLattice([1, 1, 1], bindings)
    .data[0];
  if (value > 0 && value < Infinity) return value;
  const advice = values.L === values.R ? " With L = R there is no margin to choose T from, so give T." : "";
  throw new InputError(`${path.at(-1)} must be positive, but is ${brief(value)} at R = ${brief(values.R)}.${advice}`, {
    path,
  });
}

/** How long a wave runs, by default, for a window of this width. */
export function waveDuration(width: number, scales: Scales): number {
  return width / Math.sqrt(unitModulus(scales));
}

/** Paganoni (2020, §4.2) has T* = (R − L)/√(8βλ₀) and the rule for random media; the multiples come from scanning T. */
function defaultTime({ kind, k, form, R, L }: Omit<Plan, "T">, scales: Scales): number {
  const { beta, lambda0, length, random } = scales;
  if (isWave(kind)) return waveDuration(L * length, scales);
  const margin = (R - L) * length;
  if (random) return margin ** 2 / (100 * unitModulus(scales));
  const multiple = kind === "regularised" && k === 1 ? 4 : kind === "modified" && form === "flux" ? 2 : 1;
  return (multiple * margin) / Math.sqrt(8 * beta * lambda0);
}

/** `slack` is how far L may exceed R because R was moved to whole elements. Scales are asked for only if needed. */
export function planOf(method: Method, R: number, scalesOf: () => Scales, path: Path, slack = 0): Plan {
  const { kind } = method;
  if (isClassical(kind)) {
    const { p, k, theta, degree, box, route } = DEFAULTS;
    return { kind, p, q: 0, k, theta, degree, box, route, form: "flux", R, L: R, T: 0 };
  }
  const given = Object.fromEntries(
    METHOD_KEYS[kind].flatMap((key) => (method[key] === undefined ? [] : [[key, method[key]]])),
  );
  const {
    reach: _reach,
    eta,
    tau,
    L: lengthRule,
    T: timeRule,
    ...choices
  } = { ...DEFAULTS, ...(given as Partial<Method>) };
  if (!(ROUTES[kind] ?? [choices.route]).includes(choices.route)) {
    throw new InputError(`The ${kind} method takes the routes ${ROUTES[kind]!.join(", ")}.`, {
      path: [...path, "route"],
    });
  }
  if (kind === "regularised" && choices.k < 1)
    throw new InputError("The Richardson level starts at 1.", { path: [...path, "k"] });

  const scales = scalesOf();
  const { alpha, beta } = scales;
  const usual = kind === "filtered" ? R : isWave(kind) ? R / (1 + Math.sqrt(beta / unitModulus(scales))) : (2 * R) / 3;
  const asked = eta === undefined ? evaluate(lengthRule ?? usual, { R, L0: usual, beta }, [...path, "L"]) : 2 * eta;
  if (asked > R + slack + 1e-9) {
    const problem = `The averaging window L = ${brief(asked)} does not fit in the box R = ${brief(R)}.`;
    throw new InputError(`${problem} Use larger boxes, or a formula such as 2*R/3.`, { path: [...path, "L"] });
  }
  const plan = {
    ...choices,
    kind,
    form: choices.form ?? defaultForm(kind, scales.random),
    R,
    L: Math.min(R, asked),
    T: 0,
  };
  if (tau !== undefined) return { ...plan, T: 2 * tau * scales.length };
  if (kind === "dyadic") return { ...plan, shift: unitModulus(scales) / scales.length ** 2 };
  if (!usesTime(kind)) return plan;
  const known = { R, L: plan.L, T0: defaultTime(plan, scales), alpha, beta, lambda0: scales.lambda0 };
  return { ...plan, T: evaluate(timeRule ?? "T0", known, [...path, "T"]) };
}

const TOO_BRIEF = "so the corrector is far from settled. Raise T or the size; a high contrast needs large boxes.";

/** Why the method's theory does not cover this plan, if it does not. */
export function outsideTheory({ kind, R, L, T, box }: Plan, scales: Scales): string | undefined {
  const { beta, lambda0, length, random } = scales;
  if (isWave(kind)) {
    if ((R - L) * length < T * Math.sqrt(beta) * (1 - 1e-6))
      return "Waves from the boundary reach the averaging window, since R < L + T√β.";
    return T * Math.sqrt(lambda0) < 2 * Math.PI ? `T is under one period of the slowest wave, ${TOO_BRIEF}` : undefined;
  }
  if (!usesTime(kind) || (box === "periodic" && L === R)) return undefined;
  if (L > R - 1.5 + 1e-9) return "The margin R − L is under 3/2, which the error bounds assume.";
  if (T * beta > ((R - L) * length) ** 2) return "T exceeds (R − L)²/β, so the boundary reaches the averaging window.";
  return !random && T * lambda0 < 1 ? `T is under the decay time 1/λ₀, ${TOO_BRIEF}` : undefined;
}
