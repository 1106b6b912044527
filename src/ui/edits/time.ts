import { filled } from "../../base/arrays.ts";
import { between, type Bounds, distance } from "../../geometry/polygon.ts";
import { roundStep, snap } from "../format.ts";
import type { HmmDocument } from "./structure.ts";

export type MacroEquation = "steady" | "heat" | "wave";

export function macroEquationOf({ macro: { time } }: HmmDocument): MacroEquation {
  return !time ? "steady" : time.scheme === "leapfrog" ? "wave" : "heat";
}

/** Starts heat from the ambient or zero and a wave from a bump, and runs for about as long as either needs to cross the part. */
export function withMacroEquation(
  document: HmmDocument,
  equation: MacroEquation,
  bounds: Bounds,
  modulus: number,
): HmmDocument {
  const { macro, physics, dimension } = document;
  const length = distance(bounds.min, bounds.max);
  const centre = between(bounds.min, bounds.max, 0.5).map((value) => snap(value, roundStep(length / 20)));
  const squares = centre.map((value, axis) => `(x${axis + 1} ${value < 0 ? "+" : "-"} ${Math.abs(value)})^2`);
  const bump = `exp(-${roundStep(150 / length ** 2)}*(${squares.join(" + ")}))`;
  const loaded = macro.boundary.some(
    ({ value, periodic }) => periodic === undefined && (value === undefined || [value].flat().some(Number)),
  );
  const ambient = macro.boundary.find(({ transfer }) => transfer !== undefined)?.ambient ?? 0;
  const initial = physics === "elasticity" ? filled(dimension, 0) : loaded ? 0 : bump;
  const time = {
    steady: undefined,
    heat: {
      scheme: "crank-nicolson" as const,
      initial: ambient,
      velocity: 0,
      end: roundStep((0.1 * length ** 2) / modulus),
    },
    wave: { scheme: "leapfrog" as const, initial, velocity: 0, end: roundStep((1.5 * length) / Math.sqrt(modulus)) },
  }[equation];
  const forWaves = macro.solver === "wave" || macro.solver === "differences";
  const solver = forWaves && equation !== "wave" ? undefined : macro.solver;
  return { ...document, exact: undefined, macro: { ...macro, solver, time } };
}
