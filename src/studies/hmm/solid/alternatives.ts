// The key `alternatives`: all runs of a case again, on other meshes or with other inclusions, and their cracks side by side.
import { extent, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import { Arena } from "../../../kernels/heap.ts";
import { DAMAGE } from "../../../micro/damage/three-cells.ts";
import { type Addition, withAdditions } from "../../additions.ts";
import type { Series } from "../../result.ts";
import { strengthOfRun } from "../../solid/damage.ts";
import type { RunContext } from "../../study.ts";
import type { HmmCase } from "../schema.ts";
import { cellMeans } from "./fields.ts";
import { type SolvedPart, solvePart } from "./run.ts";
import type { Alternative } from "./schema.ts";
import type { AlternativeValues } from "./values.ts";

/** Along the longer side of a crack's picture. */
const PIXELS = 72;

function sizeOf({ macro: { mesh } }: HmmCase): number | undefined {
  return mesh.kind === "polygon" || mesh.kind === "drawing" ? mesh.size : undefined;
}

const isInclusion = ({ plasticity, void: isVoid, E }: HmmCase["phases"][number]): boolean =>
  !plasticity && !isVoid && E !== undefined;

function caseOf(document: HmmCase, { size, inclusions }: Alternative, k: number): HmmCase {
  const { macro, phases } = document;
  const path = ["macro", "solid", "alternatives", k];
  if (size && (!sizeOf(document) || (macro.mesh.kind === "drawing" && macro.mesh.mapped)))
    throw new InputError("Only a drawing or a polygon that is meshed freely has an element size to change.", { path });
  if (inclusions && !phases.some(isInclusion))
    throw new InputError("The cell has no inclusions to change: none of its phases stays elastic.", { path });
  return {
    ...document,
    phases: phases.map((phase) => (inclusions && isInclusion(phase) ? { ...phase, E: inclusions } : phase)),
    macro: { ...macro, mesh: { ...macro.mesh, ...(size && { size }) } as typeof macro.mesh },
  };
}

/** Names what differs among the cases. */
function labelOf(document: HmmCase, alternatives: readonly Alternative[]): string {
  const E = document.phases.find(isInclusion)?.E;
  const words = [
    alternatives.some(({ size }) => size) && `H = ${brief(sizeOf(document)!)}`,
    alternatives.some(({ inclusions }) => inclusions) &&
      `Inclusions E = ${typeof E === "number" ? brief(E) : "graded"}`,
  ];
  return words.filter(Boolean).join(", ") || "As given";
}

function valuesOf(label: string, { runs, part, solution }: SolvedPart): AlternativeValues {
  const { coordinates, dimension } = part.space.mesh;
  const bounds = range(dimension).map((axis) => extent(coordinates.filter((_, at) => at % dimension === axis)));
  const sides = bounds.slice(0, 2).map(([from, to]) => to - from);
  const size = sides.map((side) => Math.ceil((PIXELS * side) / Math.max(...sides)));
  const cells = range(size[0] * size[1]).map((pixel) => {
    const shares = [((pixel % size[0]) + 0.5) / size[0], (Math.floor(pixel / size[0]) + 0.5) / size[1], 0.5];
    return solution.run.locator.locate(bounds.map(([from, to], axis) => from + shares[axis] * (to - from)))?.cell;
  });
  return {
    label,
    size,
    runs: runs.map((run) => {
      const column = run.variables.findIndex(({ id }) => id === DAMAGE.id);
      const damage = run.last && column >= 0 && cellMeans(part, run.last.variables, run.variables.length, column);
      const crack = damage && cells.map((cell) => (cell === undefined ? -1 : Math.round(100 * damage[cell])));
      return { ...strengthOfRun(run), ...(crack && { crack }) };
    }),
  };
}

function curvesOf(label: string, group: number, { result }: SolvedPart): Series[] {
  const curves = result.series.filter(({ plot }) => plot === "load");
  return curves.map(({ name, x, y }) => ({
    plot: "alternatives",
    role: "curve",
    group,
    x,
    y,
    ...(curves.length > 1 ? { name: `${name}, ${label}`, part: name } : { name: label }),
  }));
}

export async function solveWithAlternatives(document: HmmCase, context: RunContext): Promise<SolvedPart> {
  const { alternatives = [] } = document.macro.solid!;
  const cases = [document, ...alternatives.map((alternative, k) => caseOf(document, alternative, k))];
  const labels = cases.map((own) => labelOf(own, alternatives));
  // A finer mesh has more points, and its crack takes more steps.
  const costs = cases.map((own) => ((sizeOf(document) ?? 1) / (sizeOf(own) ?? 1)) ** (document.dimension + 1));
  const progressOf =
    (k: number): RunContext["progress"] =>
    ({ share, label }) =>
      context.progress({
        share: (sum(costs.slice(0, k)) + share * costs[k]) / sum(costs),
        label: `${labels[k]}: ${label}`,
      });

  const forecast = (seconds: number): void => context.forecast(seconds * sum(costs));
  const own = await solvePart(document, { ...context, forecast, progress: progressOf(0) });
  const plot = { ...own.result.plots.find(({ id }) => id === "load")!, id: "alternatives", title: "All load curves" };
  const values = [valuesOf(labels[0], own)];
  const additions: Addition[] = [{ plots: [plot], series: curvesOf(labels[0], 0, own) }];
  const soFar = (): SolvedPart["result"] =>
    withAdditions(own.result, [...additions, { values: { alternatives: [...values] } }]);
  for (let k = 1; k < cases.length; k++) {
    context.partial?.(soFar());
    const arena = new Arena();
    try {
      const quiet = { arena, forecast() {}, partial: undefined, progress: progressOf(k) };
      const other = await solvePart(cases[k], { ...context, ...quiet });
      const { warnings, converged } = other.result;
      const news = warnings.filter((warning) => !own.result.warnings.includes(warning));
      values.push(valuesOf(labels[k], other));
      additions.push({
        series: curvesOf(labels[k], k, other),
        warnings: news.map((warning) => `${labels[k]}: ${warning}`),
        converged,
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${labels[k]}: ${error.message}`, { path: ["macro", "solid", "alternatives", k - 1] });
    } finally {
      arena.release();
    }
  }
  return { ...own, result: soFar() };
}
