// The same nonlinear problem with other conductivities, or on a mesh that resolves the material.
import { InputError, type Path } from "../../../base/errors.ts";
import { linearElement } from "../../../macro/elements.ts";
import { refined } from "../../../macro/mesh-spec.ts";
import type { Conductivity } from "../../../macro/nonlinear/iteration.ts";
import type { Mean } from "../../../micro/window/means.ts";
import type { RunContext } from "../../study.ts";
import { type Comparisons, MEANS, resolvingFactor } from "../comparisons.ts";
import { distanceTo } from "../distance.ts";
import { type MacroSolution, meshOfCase } from "../macro-run.ts";
import { hasUnitCells, type Material, type Materials } from "../materials.ts";
import { compared } from "../other-solutions.ts";
import { UNIT_CELL } from "../variations.ts";
import { failureOf } from "./explanation.ts";
import { Part } from "./part.ts";
import { pointLaw } from "./point-law.ts";
import { WindowLaw } from "./window-law.ts";

/** The last update that is taken is this small, so Newton's method leaves an error of about its square. */
const TOLERANCE = { newton: 1e-5, "fixed-point": 1e-8 };

export interface Others extends Comparisons {
  unresolved?: MacroSolution;
  /** Why some of them are missing. */
  warnings: string[];
}

export function usedIn(materials: Materials, { sites }: Part): Material[] {
  return Array.from(new Set(sites.numbers), (number) => materials.get(number));
}

function resolvedPart(materials: Materials, own: Part, context: RunContext): Part {
  const { document } = materials;
  const { mesh, element } = document.macro;
  const factor = resolvingFactor(document, usedIn(materials, own), own.run.space.mesh);
  const macro = {
    ...document.macro,
    mesh: refined(mesh, factor),
    element: mesh.kind === "explicit" ? undefined : linearElement(element),
  };
  return new Part(materials.with({ macro }), meshOfCase({ ...document, macro }), context);
}

function givenLaw(materials: Materials, { sites }: Part): Conductivity {
  const path = ["compare", "tensor"];
  const micro = { kind: "formula" as const, a: materials.document.compare!.tensor, aperiodic: true };
  const given = materials.with({ micro, resolution: 1, materials: undefined, sampling: UNIT_CELL });
  const law = pointLaw(given, { ...sites, numbers: sites.numbers.map(() => 0) }, path);
  return (s, withSlopes) =>
    law(s, withSlopes).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(error.reason, { path }) : error;
    });
}

/** Those that the case asks for. One that does not converge is left out, with a warning. */
export async function solveOthers(
  materials: Materials,
  part: Part,
  solution: MacroSolution,
  context: RunContext,
): Promise<Others> {
  const { compare, sampling, macro } = materials.document;
  const found: Others = { values: {}, converged: true, warnings: [] };
  const solve = async (
    label: string,
    on: Part,
    law: Conductivity,
    start: Float64Array,
  ): Promise<MacroSolution | undefined> => {
    const outcomes = await on.solve(law, { label, tolerance: TOLERANCE }, start);
    const { attempt, state } = outcomes.at(-1)!;
    if (attempt.status === "converged") return on.solutionOf(state);
    found.warnings.push(`${label} is left out. ${failureOf(outcomes[0])}`);
    return undefined;
  };
  const ofCells = (mean?: Mean): Conductivity => {
    const { interpolate, interpolateWithin } = sampling;
    const own = hasUnitCells(usedIn(materials, part)) ? { ...UNIT_CELL, interpolate, interpolateWithin } : sampling;
    const law = new WindowLaw(
      materials.with({ sampling: own }),
      part.sites,
      part.problem.sample(solution.u).s,
      part.context,
      mean,
    );
    return (s, withSlopes) => law.at(s, withSlopes);
  };
  const ordinary = (label: string, on: Part, path: Path): Promise<MacroSolution | undefined> =>
    solve(label, on, pointLaw(materials, on.sites, path), on.carried(solution));

  if (compare?.homogenized) {
    const law = compare.tensor === undefined ? ofCells() : givenLaw(materials, part);
    found.homogenized = await solve("The homogenized solution", part, law, solution.u);
  }
  for (const mean of MEANS.filter((own) => compare?.[own]))
    found[mean] = await solve(`The ${mean} mean`, part, ofCells(mean), solution.u);
  for (const name of ["homogenized", ...MEANS] as const)
    if (found[name]) found.values[name] = compared(solution, found[name]);
  if (macro.nonlinear?.unresolved)
    found.unresolved = await ordinary("The unresolved solution", part, ["macro", "nonlinear", "unresolved"]);
  if (compare?.resolved)
    found.resolved = await ordinary("The resolved solution", resolvedPart(materials, part, context), [
      "compare",
      "resolved",
    ]);
  if (found.resolved) {
    const homogenizedL2 = found.homogenized && distanceTo(found.homogenized, found.resolved).L2;
    found.values.resolved = {
      ...compared(solution, found.resolved),
      unknowns: found.resolved.run.space.size,
      homogenizedL2,
    };
  }
  return found;
}
