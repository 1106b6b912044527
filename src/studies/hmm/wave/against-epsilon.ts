// The size of the mass correction, and the cost, as the period shrinks on the same macro mesh.
import { range } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { stepsUnder } from "../../../macro/wave/steps.ts";
import type { Addition } from "../../additions.ts";
import type { Plot, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { Materials } from "../materials.ts";
import { WaveMaterials } from "./coefficients.ts";
import { usedMaterials } from "./companions.ts";
import { resolvedWork } from "./forecast.ts";
import { windowStage } from "./multiscale.ts";
import { COMPANIONS, type EpsilonRow, WAVE_PLOTS, type WaveWork } from "./values.ts";

/** Each is half of the one before. */
export const EPSILON_COUNT = 6;

/** The windows of FE-HMM-L are solved at each ε. Its steps are those that stability asks for, and are not taken. */
export async function againstEpsilon(own: Materials, problem: WaveProblem, context: RunContext): Promise<EpsilonRow[]> {
  const { macro, sampling } = own.document;
  const rows: EpsilonRow[] = [];
  for (const level of range(EPSILON_COUNT)) {
    const epsilon = own.document.epsilon / 2 ** level;
    const document = {
      ...own.document,
      epsilon,
      sampling: { ...sampling, interpolate: undefined },
      macro: { ...macro, wave: { ...macro.wave, method: "long-time" as const } },
    };
    const materials = new WaveMaterials(document, context.arena);
    const progress = (): void => context.progress({ share: level / EPSILON_COUNT, label: `At ε = ${brief(epsilon)}` });
    const { system, tally, values } = await windowStage(materials, problem).solve({ ...context, progress });
    const steps = stepsUnder(system.stepLimit(problem.scheme.order), { end: problem.end }, "");
    rows.push({
      epsilon,
      correction: values.correction!,
      windows: tally.values.solved,
      multiscale: { unknowns: problem.space.size, steps },
      resolved: resolvedWork(document, usedMaterials({ materials, problem }), problem),
    });
  }
  return rows;
}

export function epsilonPlots(rows: readonly EpsilonRow[]): Addition {
  const x = rows.map(({ epsilon }) => epsilon);
  const axes = { xLabel: "ε", logX: true, logY: true };
  const work = ({ unknowns, steps }: WaveWork): number => unknowns * steps;
  const plots: Plot[] = [{ id: WAVE_PLOTS.cost, title: "Cost against ε", yLabel: "Unknowns × steps", ...axes }];
  const series: Series[] = [
    { plot: WAVE_PLOTS.cost, ...COMPANIONS.resolved, x, y: rows.map(({ resolved }) => work(resolved)) },
    { plot: WAVE_PLOTS.cost, name: "FE-HMM-L", group: 0, x, y: rows.map(({ multiscale }) => work(multiscale)) },
  ];
  if (rows.every(({ correction }) => correction > 0)) {
    const [plot, ends] = [WAVE_PLOTS.correction, [x.at(-1)!, x[0]]];
    plots.push({ id: plot, title: "The mass correction against ε", yLabel: "Its greatest entry", ...axes });
    series.push(
      { plot, name: "FE-HMM-L", group: 0, x, y: rows.map(({ correction }) => correction) },
      { plot, name: "ε²", role: "guide", x: ends, y: ends.map((own) => (rows[0].correction / 3) * (own / x[0]) ** 2) },
    );
  }
  return { plots, series };
}
