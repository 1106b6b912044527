import { counted } from "../../../base/text.ts";
import { matrixOf } from "../../../linalg/dense.ts";
import { NonconformingProblem } from "../../../macro/nonconforming/problem.ts";
import type { Coupling } from "../../../micro/nonconforming/grid.ts";
import { dimensionOf } from "../../../micro/nonconforming/spaces.ts";
import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { solutionErrors, tensorError } from "./errors.ts";
import type { Site } from "./studies.ts";
import type { NonconformingValues } from "./values.ts";

/** The first point that has a window. */
function firstSite(materials: Materials, { run: { space, points }, tensors }: MacroSolution): Site | undefined {
  const numbers = materials.ofPoints(space.mesh, points);
  const point = numbers.findIndex((number) => materials.get(number).model !== undefined);
  if (point < 0) return undefined;
  const tensor = matrixOf(2, 2, (i, j) => tensors[4 * point + 2 * i + j]);
  return { material: numbers[point], x: [...points.coordinates.subarray(2 * point, 2 * point + 2)], tensor };
}

function windowValues(materials: Materials, { material, x, tensor }: Site): NonconformingValues["window"] {
  const { method, nonconforming } = materials.document.sampling;
  const cells = materials.get(material).model!.forecast(x).elements;
  const bilinear = nonconforming?.solver === "q1-multipliers" && method.kind === "periodic";
  return { tensor, dimension: bilinear ? cells[0] * cells[1] : dimensionOf(cells, method.kind as Coupling) };
}

/** What the nonconforming element adds to a result, on either scale. */
export async function report(materials: Materials, solution: MacroSolution, context: RunContext): Promise<Addition> {
  const { document } = materials;
  const { model, nonconforming } = document.sampling;
  const problem = NonconformingProblem.on(solution.run.space);
  const site = model === "nonconforming" ? firstSite(materials, solution) : undefined;
  const values: NonconformingValues = {
    errors: { ...solutionErrors(document, solution), ...tensorError(materials, solution) },
    ...(problem && { macro: { unknowns: problem.unknowns, added: problem.basis.added } }),
    ...(site && { window: windowValues(materials, site) }),
  };
  const omitted = problem?.basis.omitted;
  const notes = omitted
    ? [
        `The part has so many holes that only the vertex functions serve; ${counted(omitted, "further function")} would complete them.`,
      ]
    : [];
  const studied: Addition =
    site && nonconforming?.studies
      ? await (await import("./studies.ts")).runStudies(materials, solution, site, context)
      : {};
  return {
    ...studied,
    values: { nonconforming: { ...values, ...studied.values } },
    notes: [...notes, ...(studied.notes ?? [])],
  };
}
