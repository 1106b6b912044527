// The key `test` of the cell study: the cell under strain, stress or mixed control along a path.
import { filled, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import { physicsOf } from "../../materials/laws.ts";
import { perAxis } from "../../micro/medium/build.ts";
import { phasesWithin } from "../../micro/nested/levels.ts";
import { withAdditions } from "../additions.ts";
import type { CellCase } from "../cell/schema.ts";
import type { Result } from "../result.ts";
import type { JobHandler, RunContext } from "../study.ts";
import { whyNotTest } from "./refusal.ts";
import { effortPlots, reportOf, runValues, type RunValues } from "./report.ts";
import { settingsOf } from "./settings.ts";
import { Share, type ShareJob } from "./share.ts";
import { ownMaterial } from "./sites.ts";
import { type CurveValues, curveValues, runSpecimen } from "./specimen-runs.ts";
import { defaultPath, legsOf } from "./test-path.ts";

const MAX_STEPS = 2000;

/** `values.test`. The curve is that of the case's own run. */
export interface TestValues extends CurveValues {
  complete: boolean;
  /** The model's numbers at the end, such as `plastic`, the mean plastic strain. */
  variables: Record<string, number>;
  runs: RunValues[];
}

export function createHandler(document: CellCase, arena: Arena): JobHandler<ShareJob> {
  const share = new Share(ownMaterial(document), arena);
  return (job) => share.perform(job);
}

export async function runTest(document: CellCase, context: RunContext): Promise<Result<{ test: TestValues }>> {
  const { test, dimension } = document;
  const refusal = whyNotTest(document);
  if (refusal) throw new InputError(refusal, { path: ["test"] });
  const physics = physicsOf(document);
  const settings = settingsOf(test!, ["test"]);
  const { path = defaultPath(physics.size) } = test!;
  const legs = legsOf(path, physics, settings[0].finite);
  const stops = path.flatMap(({ steps = settings[0].steps }, leg) => range(steps).map((k) => leg + (k + 1) / steps));
  if (stops.length > MAX_STEPS)
    throw new InputError(`The path has ${stops.length} steps, past the limit of ${MAX_STEPS}.`, { path: ["test"] });
  const at = document.at ? perAxis(document.at, dimension, ["at"]) : filled(dimension, 0);
  const materials = ownMaterial(document);
  const { runs, kinematics, result } = await runSpecimen(
    { materials, material: 0, at, settings, legs, stops },
    context,
  );

  const [own] = runs;
  const values: TestValues = {
    ...curveValues(own, kinematics),
    complete: !own.failure,
    variables: Object.fromEntries(own.variables.map(({ id }, k) => [id, own.last?.variables[k] ?? 0])),
    runs: runValues(runs, legs.length),
  };
  const wording = {
    placeAt: (time: number) => `${brief(100 * (time % 1))} % of leg ${Math.floor(time) + 1}`,
    greatestStrain: Math.max(0, ...values.strain.map((strain) => Math.max(...strain.map(Math.abs)))),
  };
  const isElastic =
    phasesWithin(document).every(({ phase }) => phase.void || !(phase.plasticity ?? phase.saturation)) &&
    !settings[0].finite;
  return withAdditions({ ...result, values: { test: values } }, [
    effortPlots(runs),
    ...(await reportOf(runs, wording, context)),
    { notes: isElastic ? ["No phase has plasticity."] : [] },
  ]);
}
