// The studies that `sampling.nonconforming.studies` asks for. What they find is remembered from run to run, so that the
// case's own window can be changed without repeating them.
import { sum } from "../../../base/arrays.ts";
import type { Matrix } from "../../../linalg/dense.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { type Addition, withAdditions } from "../../additions.ts";
import type { Memo } from "../../memo.ts";
import type { Case } from "../../registry.ts";
import { resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { bareProblem } from "../../vary/swept-case.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { structureFields } from "../structure-fields.ts";
import { againstMeshes } from "./against-meshes.ts";
import { againstSizes } from "./against-sizes.ts";
import { timeSolvers } from "./timings.ts";

/** If the studies take longer, the solution is shown meanwhile. */
const WAIT_SECONDS = 0.3;

/** A material point that has a window. */
export interface Site {
  material: number;
  x: number[];
  /** What the run found there. */
  tensor: Matrix;
}

/** A study that has been planned. `seconds` leaves out what is remembered. */
export interface Planned {
  seconds: number;
  run(): Promise<Addition>;
}

/** Its keys need only tell the sampling and the macro mesh. */
function memoAbout({ document }: Materials, { memo }: RunContext): Memo {
  const { sampling: _sampling, macro, ...rest } = bareProblem(document as Case) as HmmCase;
  return memo.about(JSON.stringify([rest, { ...macro, mesh: undefined }]));
}

export async function runStudies(
  materials: Materials,
  solution: MacroSolution,
  site: Site,
  given: RunContext,
): Promise<Addition> {
  const { timings, sizes, meshes = [] } = materials.document.sampling.nonconforming!.studies!;
  const context = { ...given, memo: memoAbout(materials, given) };
  const plans = [
    ...(timings ? [timeSolvers(materials, site, context)] : []),
    ...(sizes ? [againstSizes(materials, site, context)] : []),
    ...(meshes.length > 0 ? [await againstMeshes(materials.document, meshes, context)] : []),
  ];
  const seconds = sum(plans.map((plan) => plan.seconds));
  if (seconds > 0) context.forecast(seconds);
  if (seconds > WAIT_SECONDS) {
    const solved = new Uint8Array(solution.run.points.count).fill(1);
    context.partial?.(resultOf({}, { structure: structureFields(physicsOf(materials.document), solved, solution) }));
  }
  const additions: Addition[] = [];
  for (const plan of plans) additions.push(await plan.run());
  return withAdditions(resultOf({}), additions);
}
