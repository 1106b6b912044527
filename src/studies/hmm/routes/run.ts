// The papers' own routes to the element matrix, run beside the lab's and compared with it.
import { InputError } from "../../../base/errors.ts";
import { brief, counted, grouped } from "../../../base/text.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { isNodalCoupling } from "../../../micro/constrained/window-problem.ts";
import type { Addition } from "../../additions.ts";
import { resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { structureFields } from "../structure-fields.ts";
import { RouteComparison } from "./comparison.ts";
import { type RoutePlan, RoutePlanner, type WindowTask } from "./plan.ts";
import type { RouteValues } from "./values.ts";

/** Direct solves that differ by more than this, or leave such a residual, have lost digits to rounding. */
const AGREEMENT = 1e-8;
const RESIDUAL = 1e-7;
/** The structure is shown ahead of a comparison that takes longer than this. */
const NOTICEABLE_SECONDS = 0.5;

function notCompared(reason: string): Addition {
  return { warnings: [`The routes were not compared. ${reason}`] };
}

function disagreement({ bulk, condensation, residual }: RouteValues, tolerance: number): string[] {
  if (!(condensation.deviation <= AGREEMENT && residual <= RESIDUAL)) {
    return [
      `The transfer matrix and the condensation differ by ${brief(condensation.deviation)}, with a residual of ` +
        `${brief(residual)}. Rounding costs them about as many digits as the contrast of the cell has.`,
    ];
  }
  return bulk.deviation <= AGREEMENT + 10 * tolerance
    ? []
    : [
        `The lab's tensor route differs from the other two by ${brief(bulk.deviation)}, which is more than its tolerance.`,
      ];
}

function scopeNote({ elements: { compared, total }, transfer }: RouteValues): string {
  if (transfer.energy !== undefined) return "The structure was also solved by the transfer matrix and by condensation.";
  return compared === total
    ? "The routes were compared on every element matrix; the steps in time took the tensor route."
    : `The routes were compared on a sample of ${grouped(compared)} of ${counted(total, "element")}.`;
}

async function solveTasks(
  comparison: RouteComparison,
  { tasks }: RoutePlan,
  document: unknown,
  context: RunContext,
): Promise<void> {
  const total = tasks.reduce((seconds, task) => seconds + task.seconds, 0);
  let spent = 0;
  for (const [index, task] of tasks.entries()) {
    const label = `Comparing the routes: window ${grouped(index + 1)} of ${grouped(tasks.length)}`;
    const onShare = (share: number): void => context.progress({ share: (spent + share * task.seconds) / total, label });
    onShare(0);
    // A batch of one job stays on this thread, so that the routes are timed alike, and lets a cancellation in.
    await context.pool.run<WindowTask, void>({
      document,
      signal: context.signal,
      jobs: [task],
      handler: (job) => comparison.addWindow(job, onShare),
      receive: () => undefined,
    });
    spent += task.seconds;
  }
}

export async function compareRoutes(
  materials: Materials,
  solution: MacroSolution,
  context: RunContext,
): Promise<Addition> {
  const { document } = materials;
  const { routes, sampling, tolerance } = document;
  const coupling = sampling.method.kind;
  if (!isNodalCoupling(coupling)) return notCompared("They are for periodic and Dirichlet coupling.");
  let plan: RoutePlan | undefined;
  try {
    plan = new RoutePlanner(materials, solution.run).plan(routes!.elements);
  } catch (error) {
    if (error instanceof InputError) return notCompared(error.reason);
    throw error;
  }
  if (!plan) return notCompared("Every material is plain, so there are no windows.");

  if (plan.seconds > NOTICEABLE_SECONDS && !solution.film) {
    const solved = new Uint8Array(solution.run.points.count).fill(1);
    context.partial?.(resultOf({}, { structure: structureFields(physicsOf(document), solved, solution) }));
  }
  context.forecast(plan.seconds);
  const comparison = new RouteComparison(materials, solution, coupling, routes!.linearisation ?? "gradient");
  await solveTasks(comparison, plan, document, context);
  const values = comparison.values(plan);
  return {
    values: { routes: values },
    measured: { routes: comparison.seconds },
    notes: [scopeNote(values)],
    warnings: disagreement(values, tolerance),
  };
}
