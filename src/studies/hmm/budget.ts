// The errors of a two-scale solution, estimated apart, and what to do about the greatest.
import { isWhole } from "../../base/arrays.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief } from "../../base/text.ts";
import { MOST_DEGREE } from "../../geometry/cells.ts";
import { macroDegree } from "../../macro/elements.ts";
import { degreeOf } from "../../micro/medium/medium.ts";
import { isMeshed } from "../../micro/mesh/meshed-cell.ts";
import { isClassical } from "../../micro/methods.ts";
import { mostDgDegree } from "./dg/refusal.ts";
import type { MacroSolution } from "./macro-run.ts";
import { hasUnitCells, type Material } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { distanceTo, UNIT_CELL, type Variations } from "./variations.ts";

/** Estimates in relative L². Where the micro error cannot be told apart, it is part of `modelling`. */
export interface Budget {
  macro: number;
  micro?: number;
  modelling: number;
  /** That of the steps, in a run in time. */
  time?: number;
  advice: string;
}

type Parts = Omit<Budget, "advice">;

/** Below this, the errors are those of the solvers. */
const NEGLIGIBLE = 1e-7;

/** Halving a length whose power `order` the error follows removes the share 1 − 2^−order of it. */
function whole(coarse: MacroSolution, fine: MacroSolution, order: number): number {
  return distanceTo(coarse, fine).L2 / (1 - 2 ** -order);
}

const hasStairs = ({ medium, model }: Material): boolean =>
  model !== undefined && medium.pixelated && !isMeshed(medium);
/** In L², one more than the degree. */
const macroOrder = ({ macro }: HmmCase): number => macroDegree(macro) + 1;
const timeOrder = ({ macro }: HmmCase): number => (macro.time!.scheme === "backward-euler" ? 1 : 2);

function mostDegreeOf({ macro: { solver }, dimension }: HmmCase): number {
  return solver === "dg" ? mostDgDegree(dimension) : solver === "nonconforming" ? 1 : MOST_DEGREE;
}

/** Twice the degree of the cells' elements, or 1 where they make stairs; the least over the materials. */
function microOrder(used: readonly Material[]): number {
  const orders = used.flatMap((own) => (own.model ? (hasStairs(own) ? 1 : 2 * degreeOf(own.document.micro)) : []));
  return orders.length > 0 ? Math.min(...orders) : 2;
}

async function againstHomogenized(variations: Variations, homogenized: MacroSolution): Promise<Parts> {
  const { document, solution, used } = variations;
  const macro = whole(homogenized, await variations.homogenizedOn(variations.runOn(2)), macroOrder(document));
  if (!hasUnitCells(used)) return { macro, modelling: distanceTo(solution, homogenized).L2 };
  const given = document.compare!.tensor !== undefined;
  const onSameMesh = given ? await variations.withWindows(solution.run, UNIT_CELL, "Unit cell") : homogenized;
  const micro = given
    ? distanceTo(onSameMesh, homogenized).L2
    : whole(
        onSameMesh,
        await variations.withWindows(solution.run, UNIT_CELL, "Finer unit cell", true),
        microOrder(used),
      );
  return { macro, micro, modelling: distanceTo(solution, onSameMesh).L2 };
}

/** Without a homogenized solution, each length is halved or doubled in turn. */
async function byDoubling(variations: Variations): Promise<Parts> {
  const { document, solution, used } = variations;
  const { elements: _elements, ...sampling } = document.sampling;
  const { method, size } = sampling;
  const doubled = (length: number | undefined): number | undefined => length && 2 * length;
  const wider = {
    ...sampling,
    size: 2 * size,
    method: { ...method, eta: doubled(method.eta), tau: doubled(method.tau) },
  };
  const slowly = isClassical(method.kind) || method.kind === "oversampled" || used.some(({ medium }) => medium.random);
  const parts: Parts = {
    macro: whole(solution, await variations.withOwnTensors(variations.runOn(2)), macroOrder(document)),
    modelling: whole(solution, await variations.withWindows(solution.run, wider, "Wider window"), slowly ? 1 : 3),
  };
  // A random field with a value per element is drawn anew at another resolution.
  if (used.some(({ medium }) => medium.random && medium.pixelated)) return parts;
  const finer = await variations.withWindows(solution.run, sampling, "Finer window", true);
  return { ...parts, micro: whole(solution, finer, microOrder(used)) };
}

async function errorOfSteps(variations: Variations): Promise<Pick<Parts, "time">> {
  const { document, solution } = variations;
  if (!solution.film || 2 * solution.film.steps > LIMITS.timeSteps) return {};
  return { time: whole(solution, await variations.withHalvedSteps(), timeOrder(document)) };
}

/** For materials that have unit cells, from which the windows then differ. */
function samplingAdvice({ document: { sampling }, used }: Variations): string {
  if (sampling.method.kind !== "periodic" || !isWhole(sampling.size))
    return "The sampling errs most: a periodic window of whole periods has no such error.";
  if (sampling.model === "reduced-basis") return "The reduced basis errs most: lower its tolerance, or raise its size.";
  if (!sampling.frozen && used.some(({ medium, model }) => model && medium.dependence.some(({ slow }) => slow)))
    return "The sampling errs most: freeze x in each window.";
  return "The micro mesh errs most, as it meets each window at another place in the period: raise the elements per period.";
}

function adviceOn({ macro, micro = 0, modelling, time }: Parts, variations: Variations): string {
  const { document, used } = variations;
  const [greatest, next] = [macro, micro, modelling, time ?? 0].toSorted((a, b) => b - a);
  if (greatest < NEGLIGIBLE) return `All ${time === undefined ? "three" : "four"} errors are negligible.`;
  const until = (order: number): string => {
    const factor = (greatest / next) ** (1 / order);
    return factor < 1.25
      ? "The next is nearly as large, so mend both."
      : factor > 8
        ? "The others are far smaller."
        : `Beyond ${brief(Number(factor.toPrecision(2)))} times, the next error takes over.`;
  };
  if (greatest === time) {
    const scheme = timeOrder(document) === 1 ? ", or choose Crank-Nicolson" : "";
    return `The time step errs most: shorten it${scheme}. ${until(timeOrder(document))}`;
  }
  if (greatest === macro) {
    const raise = macroDegree(document.macro) < mostDegreeOf(document) ? ", or raise their degree" : "";
    return `The macro mesh errs most: make its elements smaller${raise}. ${until(macroOrder(document))}`;
  }
  if (greatest === micro) {
    const fitted =
      used.some((material) => hasStairs(material) && material.document.micro.kind === "shapes") &&
      document.dimension === 2;
    const remedy = used.some(({ document: { micro: own } }) => own.kind === "mesh")
      ? "bring a finer mesh of the cell"
      : `raise the elements per period${fitted ? ", or choose fitted elements" : ""}`;
    return `The micro mesh errs most: ${remedy}. ${until(microOrder(used))}`;
  }
  if (hasUnitCells(used)) return samplingAdvice(variations);
  const method = isClassical(document.sampling.method.kind)
    ? ", or choose a filtered method such as the parabolic one"
    : "";
  return `The sampling errs most: widen the windows${method}.`;
}

/** `homogenized` is the solution on the same mesh with the true tensor, or that of the unit cell, if there is either. */
export async function budgetOf(variations: Variations, homogenized: MacroSolution | undefined): Promise<Budget> {
  const inSpace = await (homogenized ? againstHomogenized(variations, homogenized) : byDoubling(variations));
  const parts = { ...inSpace, ...(await errorOfSteps(variations)) };
  return { ...parts, advice: adviceOn(parts, variations) };
}
