// The guaranteed bounds of a 2D conduction cell, and which material they are bounds for.
import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import type { Monitor } from "../../micro/estimator.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { layoutOf } from "../../micro/medium/phase-layout.ts";
import { meshedCell } from "../../micro/mesh/meshed-cell.ts";
import { type GuaranteedBounds, guaranteedBounds, withFineRule } from "../../micro/mesh/dual-bounds.ts";
import { gridProblem } from "../../micro/mesh/grid-problem.ts";
import { type MeshProblem, meshSeconds } from "../../micro/mesh/mesh-system.ts";
import type { PosedCell, SolvedCell } from "./solve.ts";

const MAX_ELEMENTS = 600_000;
/** Fitted elements of degree 2 bring the bounds within about 1e-4 of each other at this resolution. */
const FITTED_RESOLUTION = 48;

export interface Guarantee extends GuaranteedBounds {
  /** The true tensor of this lies between them, in every direction. */
  of: "drawing" | "mesh" | "pixels" | "formula";
}

export function hasGuarantee({ medium: { physics, nest } }: PosedCell): boolean {
  return physics.kind === "conduction" && physics.dimension === 2 && !nest;
}

export function guaranteeSeconds({ medium, document: { micro } }: PosedCell): number {
  const nodes = micro.kind === "mesh" ? micro.nodes.length : Math.min(MAX_ELEMENTS, product(medium.resolution));
  return 2 * meshSeconds(medium.physics, micro.kind === "shapes" ? 5 * FITTED_RESOLUTION ** 2 : nodes);
}

/** A drawing is bounded itself, not its pixels, so it is fitted whatever the case solves it on. */
function problemOf(
  { document, medium, at }: PosedCell,
  own: SolvedCell,
): { problem: MeshProblem; of: Guarantee["of"] } {
  const { micro, phases } = document;
  if (micro.kind === "mesh") return { problem: withFineRule(own.problem!), of: "mesh" };
  if (
    (micro.kind === "shapes" || micro.kind === "generated") &&
    layoutOf(micro, medium.period, phases.length, at).drawing
  ) {
    const resolution = medium.resolution.map((count) =>
      Math.ceil((count * FITTED_RESOLUTION) / Math.max(...medium.resolution)),
    );
    const fitted = buildMedium({ ...document, resolution, micro: { ...micro, element: "P2" } });
    const problem = meshedCell(fitted, at);
    if (problem.cell.warnings.length > 0) throw new InputError(problem.cell.warnings[0]);
    return { problem: withFineRule(problem), of: "drawing" };
  }
  // An image is bounded itself too, however the case resamples it.
  const resolution = medium.resolution.map((count, axis) =>
    micro.kind === "pixels" ? micro.size[axis] * Math.ceil(count / micro.size[axis]) : count,
  );
  if (product(resolution) > MAX_ELEMENTS)
    throw new InputError(`They are computed on at most ${grouped(MAX_ELEMENTS)} elements.`);
  const exact = micro.kind === "pixels" ? buildMedium({ ...document, resolution }) : medium;
  return { problem: gridProblem(exact, at), of: medium.pixelated ? "pixels" : "formula" };
}

/** The bounds, or why there are none. */
export function guaranteeOf(posed: PosedCell, own: SolvedCell, monitor: Monitor): Guarantee | string {
  try {
    const { problem, of } = problemOf(posed, own);
    const bounds = guaranteedBounds(problem, posed.document.coupling, monitor);
    return bounds ? { ...bounds, of } : "At this contrast, rounding would outweigh them.";
  } catch (error) {
    if (error instanceof InputError) return error.reason;
    throw error;
  }
}
