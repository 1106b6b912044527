// The studies that a wave case may ask for besides its run.
import { sum } from "../../../base/arrays.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { Materials } from "../materials.ts";
import { againstEpsilon, EPSILON_COUNT, epsilonPlots } from "./against-epsilon.ts";
import { againstSizes } from "./against-sizes.ts";
import { settingsOf } from "./settings.ts";
import type { EpsilonRow } from "./values.ts";

export interface Studies {
  seconds: number;
  run(context: RunContext): Promise<{ againstEpsilon?: EpsilonRow[]; additions: Addition[] }>;
}

/** `microSeconds` are those of the case's own windows. */
export function planStudies(materials: Materials, problem: WaveProblem, microSeconds: number): Studies {
  const { sizes, epsilon } = settingsOf(materials.document).studies ?? {};
  const ofSizes = sizes ? againstSizes(materials, problem) : undefined;
  return {
    seconds: sum([ofSizes?.seconds ?? 0, epsilon ? EPSILON_COUNT * microSeconds : 0]),
    async run(context) {
      const rows = epsilon ? await againstEpsilon(materials, problem, context) : undefined;
      return { againstEpsilon: rows, additions: [ofSizes?.run(context) ?? {}, rows ? epsilonPlots(rows) : {}] };
    },
  };
}
