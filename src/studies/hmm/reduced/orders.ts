// The error against H at macro degrees 1 to 3, all with the one basis. The reference has a finer mesh and a full basis.
import { InputError } from "../../../base/errors.ts";
import { countOf } from "../../../geometry/mesh.ts";
import { brief } from "../../../base/text.ts";
import { ifValid } from "../../../micro/reduced/training.ts";
import type { RunContext } from "../../study.ts";
import { refusalOf } from "../choices/refusals.ts";
import { elementSize } from "../comparisons.ts";
import { HmmLevels } from "../levels.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { distanceTo, Variations } from "../variations.ts";
import { fromWindows } from "../windows.ts";
import { REDUCED_DEFAULTS } from "./defaults.ts";
import type { OrderCurve } from "./values.ts";

/** About so many cells make the reference's mesh, by dimension. The others are so many times coarser. */
const REFERENCE_CELLS = [32, 512, 256];
const COARSER = [8, 4, 2, 1];
/** Halving H must give at least this share of the cells that it gives in a box. */
const REFINED = 0.4;
const DEGREES = [1, 2, 3];
const REFERENCE_TOLERANCE = 1e-10;
const PATH = ["sampling", "reducedBasis", "orders"];

/** With all the functions of a basis that is accurate enough to measure against. */
function withFullBasis(materials: Materials): Materials {
  const { sampling } = materials.document;
  const { tolerance = REDUCED_DEFAULTS.tolerance, ...rest } = sampling.reducedBasis!;
  const reducedBasis = { ...rest, size: undefined, tolerance: Math.min(tolerance, REFERENCE_TOLERANCE) };
  return materials.with({ sampling: { ...sampling, reducedBasis } });
}

export async function ordersOf(
  materials: Materials,
  solution: MacroSolution,
  outer: RunContext,
): Promise<OrderCurve[]> {
  const { document } = materials;
  const { dimension } = document;
  const { mesh, kinematics } = solution.run.space;
  const levels = new HmmLevels(document);
  const context = { ...outer, partial: undefined };
  const variations = new Variations(materials, solution, context);
  const caseAt = (factor: number, p: number): HmmCase =>
    levels.caseAt(levels.nearest({ ...levels.own, macro: factor, p }));
  const runOf = (own: HmmCase): MacroRun => new MacroRun(context.arena, own.macro, meshOfCase(own), kinematics);
  const solve = (run: MacroRun, used: Materials, label: string): Promise<MacroSolution> =>
    variations.solveWith(
      run,
      fromWindows(label, () => undefined),
      label,
      used,
    );

  const fitting = 2 ** Math.round(Math.log2(REFERENCE_CELLS[dimension - 1] / countOf(mesh.cells)) / dimension);
  // A mesh that is given cell by cell can be refined only.
  const least = document.macro.mesh.kind === "explicit" ? Math.max(4, fitting) : fitting;
  const cellsAt = (factor: number): number => ifValid(() => countOf(meshOfCase(caseAt(factor, 1)).cells)) ?? Infinity;
  // Holes and short edges keep a drawn part's mesh from growing coarser. Its H would then mean nothing.
  const isCoarser = (factor: number): boolean => cellsAt(2 * factor) >= REFINED * 2 ** dimension * cellsAt(factor);
  const finest = dimension < 3 && !isCoarser(least / 4) ? 2 * least : least;
  const factors = COARSER.map((times) => finest / times).filter((factor) => 2 * factor >= finest || isCoarser(factor));
  const degrees = DEGREES.filter((p) => !refusalOf(caseAt(1, p)));
  context.progress({ share: 0, label: "Orders: the reference solution" });
  const reference = await solve(runOf(caseAt(finest, degrees.at(-1)!)), withFullBasis(materials), "Reference");

  const curves = degrees.map((degree): OrderCurve => ({ degree, H: [], L2: [], H1: [] }));
  for (const [index, curve] of curves.entries()) {
    // A very coarse mesh may not exist, or may leave a boundary or a region without an element.
    for (const own of factors.flatMap((factor) => ifValid(() => caseAt(factor, curve.degree)) ?? [])) {
      const run = ifValid(() => runOf(own));
      const H = run && elementSize(own.macro, run.space.mesh);
      if (!run || !H || H === curve.H.at(-1) || run.points.count >= reference.run.points.count) continue;
      context.progress({
        share: (index + 1) / (curves.length + 1),
        label: `Orders: degree ${curve.degree}, H = ${brief(H)}`,
      });
      const { L2, H1 } = distanceTo(await solve(run, materials, "Orders"), reference);
      curve.H.push(H);
      curve.L2.push(L2);
      curve.H1.push(H1);
    }
  }
  if (curves[0].H.length > 0) return curves;
  throw new InputError("This part has no coarser meshes to show orders on. Use the convergence study.", { path: PATH });
}
