import { filled } from "../../base/arrays.ts";
import { valueAt } from "../../base/paths.ts";
import { between, type Bounds, distance, type Point } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../../macro/conditions.ts";
import { roundStep, snap } from "../format.ts";
import type { HmmDocument } from "./structure.ts";

export type MacroEquation = "steady" | "heat" | "wave";

export function macroEquationOf({ macro: { time } }: HmmDocument): MacroEquation {
  return !time ? "steady" : time.scheme === "leapfrog" ? "wave" : "heat";
}

export const RING = [{ on: "left", periodic: "right" }];

/** The same supports, without their loads. */
function unloaded(boundary: readonly BoundaryCondition[]): BoundaryCondition[] {
  return boundary.map((condition) => ({
    ...condition,
    ...Object.fromEntries(
      ["value", "flux", "ambient"].filter((key) => valueAt(condition, [key])).map((key) => [key, 0]),
    ),
  }));
}

/** A steady load that sets in at t = 0 would drown a pulse, and is a jump that no mesh resolves. One in t is meant. */
function withoutSteadyLoads(document: HmmDocument): HmmDocument {
  const { macro } = document;
  const { boundary, source, sources } = macro;
  if (document.physics !== "conduction" || /\bt\b/.test(JSON.stringify([boundary, source, sources]))) return document;
  return { ...document, macro: { ...macro, boundary: unloaded(boundary), source: 0, sources: undefined } };
}

/** Gives back the loads of the case that a wave was made from, unless it has been given others since. */
export function withFormerLoads(wave: HmmDocument, former: HmmDocument): HmmDocument {
  const { boundary, source, sources } = former.macro;
  const posed = ({ title, dimension, physics, macro }: HmmDocument, edges = macro.boundary): string =>
    JSON.stringify([title, dimension, physics, macro.mesh.kind, macro.source, macro.sources, edges]);
  const quiet = withoutSteadyLoads(former);
  const made = [quiet.macro.boundary, RING, withoutFreeEnds(quiet.macro.boundary)];
  if (!made.some((edges) => posed(quiet, edges) === posed(wave))) return wave;
  return { ...wave, macro: { ...wave.macro, boundary, source, sources } };
}

/** No flux is the same as no condition. */
export function withoutFreeEnds(boundary: readonly BoundaryCondition[]): BoundaryCondition[] {
  return boundary.filter(({ flux, value, transfer }) => flux !== 0 || (value ?? transfer) !== undefined);
}

/**
 * Starts heat from the ambient or zero and a wave from a bump, which is put `inside` a part that is no box.
 * Runs for about as long as either needs to cross the part.
 */
export function withMacroEquation(
  given: HmmDocument,
  equation: MacroEquation,
  bounds: Bounds,
  modulus: number,
  inside?: Point,
): HmmDocument {
  const document = equation === "wave" ? withoutSteadyLoads(given) : given;
  const { macro, physics, dimension } = document;
  const length = distance(bounds.min, bounds.max);
  const middle = (macro.mesh.kind !== "box" && inside) || between(bounds.min, bounds.max, 0.5);
  const centre = middle.map((value) => snap(value, roundStep(length / 20)));
  const squares = centre.map((value, axis) => `(x${axis + 1} ${value < 0 ? "+" : "-"} ${Math.abs(value)})^2`);
  const bump = `exp(-${roundStep(150 / length ** 2)}*(${squares.join(" + ")}))`;
  const loaded = macro.boundary.some(({ value, flux, ambient }) => value || flux || ambient);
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
