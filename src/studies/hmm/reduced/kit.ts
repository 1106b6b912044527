import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { perAxis } from "../../../micro/medium/build.ts";
import { CellFamily } from "../../../micro/reduced/cell-family.ts";
import { ReducedModel } from "../../../micro/reduced/reduced-model.ts";
import type { Domain } from "../../../micro/reduced/training.ts";
import type { ModelKit } from "../choices/kits.ts";
import type { HmmCase } from "../schema.ts";
import { REDUCED_DEFAULTS } from "./defaults.ts";
import { reportOn } from "./report.ts";
import { fillTable, offlineSeconds, reducedModels } from "./stages.ts";

/** The meshes of the study of orders, by dimension, for each component of the solution. */
const ORDERS_SECONDS = [0.5, 2, 6];

function givenDomain({ sampling, dimension }: HmmCase): Domain | undefined {
  const { domain } = sampling.reducedBasis ?? {};
  if (!domain) return undefined;
  const path = ["sampling", "reducedBasis", "domain"];
  const [min, max] = (["from", "to"] as const).map((end) => perAxis(domain[end], dimension, [...path, end]));
  if (min.every((start, axis) => start <= max[axis])) return { min, max };
  throw new InputError('No coordinate of "to" may be below that of "from".', { path });
}

export const kit: ModelKit = {
  build(arena, medium, document, extent) {
    const { size, elements, method, reducedBasis: given = {} } = document.sampling;
    const coupling = method.kind === "dirichlet" ? "dirichlet" : "periodic";
    const family = new CellFamily(document, medium, { size, elements, coupling, simplices: given.simplices ?? false });
    const domain = givenDomain(document);
    // All its cells are the same, so one solve does what a basis would.
    if (family.slowAxes.length === 0) return family.fullModel(arena, document.tolerance);
    return new ReducedModel(arena, family, {
      offline: {
        tolerance: given.tolerance ?? REDUCED_DEFAULTS.tolerance,
        interpolation: given.interpolation ?? REDUCED_DEFAULTS.interpolation,
        absolute: given.absolute ?? false,
        training: given.training ?? REDUCED_DEFAULTS.training,
        seed: given.seed ?? REDUCED_DEFAULTS.seed,
        coercivity: given.coercivity,
      },
      domain: () => domain ?? extent(),
      size: given.size,
      fullTolerance: document.tolerance,
    });
  },

  fill: fillTable,

  seconds(table, threads) {
    const { sampling, compare, dimension, physics } = table.materials.document;
    const { compare: inFull, orders } = sampling.reducedBasis ?? {};
    // The comparisons of a structure solve its unit cells in full, and the error budget does so on finer meshes too.
    const ofUnitCells = compare?.tensor === undefined && (compare?.homogenized || compare?.split);
    const sweeps = Number(inFull ?? false) + (ofUnitCells ? 1 + (compare.split ? 2 * 2 ** dimension : 0) : 0);
    const seconds = reducedModels(table).map(
      ({ model, at, count }) =>
        offlineSeconds(model) * (orders ? 2 : 1) + (sweeps * model.inFull.forecast(at).seconds * count) / threads,
    );
    const components = physics === "elasticity" ? dimension : 1;
    return sum(seconds) + (orders ? ORDERS_SECONDS[dimension - 1] * components : 0);
  },

  report: reportOn,
};
