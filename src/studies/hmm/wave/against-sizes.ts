// The modelling error of one window as it grows: in its tensor, and in its mass correction.
import { range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { briefPoint } from "../../../base/text.ts";
import { withArena } from "../../../kernels/heap.ts";
import { frobenius, frobeniusDistance } from "../../../linalg/dense.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { isAperiodic } from "../../../micro/medium/medium.ts";
import type { Addition } from "../../additions.ts";
import type { Plot, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { UNIT_CELL } from "../variations.ts";
import { type WaveEstimate, WaveMaterials } from "./coefficients.ts";
import { firstWindow, placeOf, sitesOf } from "./multiscale.ts";
import { WAVE_PLOTS } from "./values.ts";

/** δ/ε in quarters, by dimension; and η/ε. */
const SIZES = [37, 13].map((count) => range(count).map((step) => 1 + step / 4));
const HALF_WIDTHS = [2, 3, 4, 5, 6, 7, 8, 10];
/** Cubic elements in a period of a formula, under a kernel. */
const KERNEL_ELEMENTS = 10;
const FLOOR = 1e-8;

interface Curve {
  /** In the plot of a_K, and in that of m. */
  names: [string, string];
  x: number[];
  caseAt(x: number): HmmCase;
}

function curvesOf(document: HmmCase): Curve[] {
  const { sampling, macro, dimension, micro } = document;
  const common = { ...UNIT_CELL, aligned: sampling.aligned };
  const classical = (kind: "dirichlet" | "periodic", name: string): Curve => ({
    names: [dimension === 1 && kind === "dirichlet" ? "Dirichlet, equal to periodic" : name, name],
    x: SIZES[dimension - 1],
    caseAt: (size) => ({ ...document, sampling: { ...common, size, method: { kind } } }),
  });
  const { p = 9, q = 9 } = sampling.method.kind === "wave-kernel" && sampling.method.p! >= 2 ? sampling.method : {};
  const kernel = (form: "flux" | "energy", moment: "whole" | "corrector", names: Curve["names"]): Curve => ({
    names,
    x: HALF_WIDTHS,
    caseAt: (eta) => ({
      ...document,
      ...(micro.kind === "formula" && { resolution: KERNEL_ELEMENTS }),
      macro: { ...macro, wave: { moment } },
      sampling: {
        ...common,
        method: { kind: "wave-kernel", p, q, eta, form, degree: micro.kind === "formula" ? 3 : 1 },
      },
    }),
  });
  const kernels = [
    kernel("flux", "whole", ["Flux averaging", "Kernel, whole wave"]),
    kernel("energy", "corrector", ["Hyperbolic", "Kernel, corrector"]),
  ];
  return [classical("dirichlet", "Dirichlet"), classical("periodic", "Periodic"), ...(dimension === 1 ? kernels : [])];
}

/** A kernel that is too narrow may give no tensor at all, which leaves a gap in its curve. */
function attempt<T>(document: HmmCase, work: (materials: WaveMaterials) => T): T | undefined {
  try {
    return withArena((arena) => work(new WaveMaterials(document, arena)));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Errors are relative to the periodic unit cell on the case's own micro mesh. */
export function againstSizes(
  materials: Materials,
  problem: WaveProblem,
): { seconds: number; run(context: RunContext): Addition } {
  const sites = sitesOf(materials, problem);
  const point = firstWindow(materials, sites);
  const document = point < 0 ? undefined : { ...materials.get(sites.numbers[point]).document, materials: undefined };
  if (!document || isAperiodic(document.micro))
    return { seconds: 0, run: () => ({ notes: ["Without a unit cell there is no error to plot against δ/ε."] }) };
  const x = placeOf(sites, point);
  const curves = curvesOf(document);
  const cases = curves.flatMap(({ x: sizes, caseAt }) => sizes.map(caseAt));
  const solve = (own: HmmCase): WaveEstimate | undefined => attempt(own, (varied) => varied.tensorAt(0, x));

  function run(context: RunContext): Addition {
    const exact = withArena((arena) => new WaveMaterials({ ...document!, sampling: UNIT_CELL }, arena).tensorAt(0, x));
    const found = cases.map((own, at) => {
      context.progress({ share: at / cases.length, label: `Window size ${at + 1} of ${cases.length}` });
      const estimate = solve(own);
      return estimate?.converged ? estimate : undefined;
    });
    const series = curves.flatMap(({ names, x: sizes }, group) => {
      const estimates = found.splice(0, sizes.length);
      return (["tensor", "m"] as const).map((key, at): Series => {
        const y = estimates.map((own) =>
          own ? frobeniusDistance(own[key]!, exact[key]!) / (frobenius(exact[key]!) || 1) : NaN,
        );
        return {
          plot: at === 0 ? WAVE_PLOTS.tensorError : WAVE_PLOTS.momentError,
          name: names[at],
          x: sizes,
          y,
          group,
        };
      });
    });
    const axes = { xLabel: curves.length > 2 ? "δ/ε, or for a kernel η/ε" : "δ/ε", logY: true, floor: FLOOR };
    const plots: Plot[] = [
      { id: WAVE_PLOTS.tensorError, title: "Error of a window's tensor", yLabel: "Relative error", ...axes },
      { id: WAVE_PLOTS.momentError, title: "Error of its mass correction", yLabel: "Relative error", ...axes },
    ];
    return { plots, series, notes: [`The errors against δ/ε are those of the window at ${briefPoint(x)}.`] };
  }
  return {
    seconds: sum(cases.map((own) => attempt(own, (varied) => varied.get(0).model!.forecast(x).seconds) ?? 0)),
    run,
  };
}
