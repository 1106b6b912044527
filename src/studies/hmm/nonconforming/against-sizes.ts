// The resonance error of one window, at its true place, as it grows.
import { range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { briefPoint } from "../../../base/text.ts";
import { type Estimate, UNCONVERGED } from "../../../micro/estimator.ts";
import type { Addition } from "../../additions.ts";
import { runAlone } from "../../alone.ts";
import type { Plot, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { solveWindows, WindowTable } from "../windows.ts";
import { cellTensor, givenTensors, tensorDistance } from "./errors.ts";
import type { Planned, Site } from "./studies.ts";
import { SIZES_PLOT } from "./values.ts";

/** From 1 to 5 in eighths, which are whole elements at the usual resolutions. */
const SIZES = range(33).map((step) => 1 + step / 8);
const COUPLINGS = [
  { kind: "dirichlet", name: "Dirichlet" },
  { kind: "periodic", name: "Periodic" },
] as const;

const PLOT: Plot = {
  id: SIZES_PLOT,
  title: "Tensor error against the window's size",
  xLabel: "δ/ε",
  yLabel: "‖A⁰ − A‖",
  logY: true,
};

const NO_REFERENCE =
  "The tensor error is not plotted: the medium has no unit cell that can be refined, and the case gives no homogenized tensor.";

function seriesOf(errors: number[][], own: { size: number; error: number }): Series[] {
  const scale = Math.max(...errors.flatMap((curve) => curve.map((error, at) => error * SIZES[at])));
  return [
    ...COUPLINGS.map(({ name }, group): Series => ({ plot: SIZES_PLOT, name, x: SIZES, y: errors[group], group })),
    { plot: SIZES_PLOT, name: "Envelope ε/δ", x: SIZES, y: SIZES.map((size) => scale / size), role: "curve" },
    { plot: SIZES_PLOT, name: "This window", x: [own.size], y: [own.error], role: "points", group: COUPLINGS.length },
  ];
}

export function againstSizes(
  materials: Materials,
  { material, x, tensor: ownTensor }: Site,
  context: RunContext,
): Planned {
  const { document } = materials;
  const { memo } = context;
  const { sampling } = document;
  const homogenized = givenTensors(document, x) ?? cellTensor(materials.get(material), x);
  if (!homogenized) return { seconds: 0, run: async () => ({ notes: [NO_REFERENCE] }) };

  const nonconforming = { solver: sampling.nonconforming?.solver };
  const windows = COUPLINGS.flatMap(({ kind }) =>
    SIZES.map((size): HmmCase["sampling"] => ({
      ...sampling,
      size,
      method: { kind },
      interpolate: undefined,
      nonconforming,
    })),
  );
  const keyOf = (own: HmmCase["sampling"]): string => JSON.stringify([own, material, x]);
  const secondsOf = (own: HmmCase["sampling"]): number => {
    try {
      return materials.with({ sampling: own }).get(material).model!.forecast(x).seconds;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`In the plot against δ/ε: ${error.reason}`, {
        path: ["sampling", "nonconforming", "studies"],
      });
    }
  };
  const missing = windows.filter((own) => !memo.recall(keyOf(own)));

  async function run(): Promise<Addition> {
    for (const [index, own] of missing.entries()) {
      context.progress({ share: index / missing.length, label: `Window size ${index + 1} of ${missing.length}` });
      const solve = async ({ arena }: RunContext): Promise<void> => {
        const varied = new Materials({ ...document, sampling: own }, arena);
        const table = new WindowTable(
          { count: 1, coordinates: Float64Array.from(x) },
          varied,
          Int32Array.of(material),
          false,
        );
        await solveWindows(table, { ...context, progress: () => undefined }, "Window");
        memo.remember(keyOf(own), table.estimateOf(0));
      };
      await runAlone(solve);
    }
    const estimates = windows.map((own) => memo.recall<Estimate>(keyOf(own))!);
    const errors = estimates.map(({ tensor }) => tensorDistance(tensor.flat(), homogenized!));
    const curves = COUPLINGS.map((_, k) => errors.slice(k * SIZES.length, (k + 1) * SIZES.length));
    const error = tensorDistance(ownTensor.flat(), homogenized!);
    const converged = estimates.every((estimate) => estimate.converged);
    return {
      plots: [{ ...PLOT, floor: Math.max(1e-5 * Math.max(...errors), 1e-14 * homogenized![0]) }],
      series: seriesOf(curves, { size: sampling.size, error }),
      notes: [`The plot against δ/ε is that of the window at ${briefPoint(x)}.`],
      warnings: converged ? [] : [`In the plot against δ/ε: ${UNCONVERGED}`],
      converged,
    };
  }
  return { seconds: sum(missing.map(secondsOf)), run };
}
