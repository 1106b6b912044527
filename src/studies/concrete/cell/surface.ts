// The Ottosen surface through a cell's own elastic limits (Rezakhani, Zhou and Cusatis 2017, §4.1), and how well it
// foretells the limits under other plane stresses.
import { range } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { applyMatrix, type Matrix, symmetricInverse } from "../../../linalg/dense.ts";
import { BIAXIAL_RATIO, fitOttosen } from "../../../materials/solid/ottosen.ts";
import { type ElasticLimit, elasticLimit, uniaxialLoad } from "../../../micro/particles/elastic-limits.ts";
import type { FacetModel } from "../../../micro/particles/facet-model.ts";
import { type CellLoad, homogenize } from "../../../micro/particles/rve-elastic.ts";
import { throttled } from "../../cost.ts";
import { type Result, resultOf } from "../../result.ts";
import type { JobHandler, RunContext } from "../../study.ts";
import { facetGeometry } from "../facet-picture.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { cellModel, countsOf, expectedFacets, mean, PARTIAL_MS, smallCellWarnings } from "./cells.ts";
import { UPDATES_PER_SECOND } from "./cells.ts";
import { limitSeries, PAPER, SURFACE_PLOTS, surfaceSeries } from "./surface-plots.ts";
import type { SurfaceValues } from "./values.ts";

/** Directions (σ₁, σ₂) on one side of the diagonal. The last is equibiaxial compression. */
const PROBES = [
  [1, 1],
  [1, 0.5],
  [1, -1],
  [1, -3],
  [1, -7],
  [1, -18],
  [-1, -8],
  [-1, -3],
  [-1, -1.6],
  [-1, -1],
];
/** For the forecast. */
const STEPS_PER_LIMIT = 500;

function modelOf(document: ConcreteCase, arena: Arena): FacetModel {
  return cellModel(document, arena, { size: sectionOf(document, "rve").size, sample: 0 });
}

export function createHandler(document: ConcreteCase, arena: Arena): JobHandler<CellLoad, ElasticLimit> {
  let model: FacetModel | undefined;
  return (load) => elasticLimit((model ??= modelOf(document, arena)), load);
}

/** The two strains of an elastic cell under that plane stress, with all other stresses zero. */
function planeLoad(compliance: Matrix, [first, second]: readonly number[]): CellLoad {
  return applyMatrix(compliance, [first, second, 0, 0, 0, 0]).map((strain, row) => (row < 2 ? strain : null));
}

export async function run(document: ConcreteCase, context: RunContext): Promise<Result<{ surface: SurfaceValues }>> {
  const { pool, arena, signal } = context;
  const { size } = sectionOf(document, "rve");
  const uniaxial = [1, -1].map((sign) => range(3).map((axis) => uniaxialLoad(axis, sign)));
  const count = uniaxial.flat().length + PROBES.length;
  const updates = count * STEPS_PER_LIMIT * expectedFacets(document, size);
  context.forecast(updates / UPDATES_PER_SECOND / Math.min(pool.threads, count));

  const limits = new Map<CellLoad, ElasticLimit>();
  const report = (): void =>
    context.progress({ share: limits.size / count, label: `Found ${limits.size} of ${count} elastic limits` });
  const onStep = throttled(PARTIAL_MS, report);
  const model = modelOf(document, arena);
  const { stiffness, E, nu } = homogenize(model, onStep);
  const compliance = symmetricInverse(stiffness);
  const planar = PROBES.map((direction) => planeLoad(compliance, direction));
  const geometry = facetGeometry(model.mesh, model.facets);

  const soFar = (): Result<{ surface: SurfaceValues }> => {
    const found = uniaxial.map((loads) => loads.map((load) => limits.get(load)!));
    const [tension, compression] = found.map((own) => Math.abs(mean(own.map(({ stress }, axis) => stress[axis]))));
    const fit = fitOttosen({ tension, compression });
    const equibiaxial = limits.get(planar[planar.length - 1]);
    const surface = {
      ...countsOf(model),
      E,
      nu,
      tension,
      compression,
      biaxial: BIAXIAL_RATIO * compression,
      ...fit,
      scaled: [fit.c1 * compression, fit.c2 * compression, fit.c3 * compression ** 2],
      paper: PAPER.scaled,
      probes: planar.flatMap((load) => (limits.has(load) ? [limits.get(load)!.stress.slice(0, 2)] : [])),
      measuredBiaxial: equibiaxial && -equibiaxial.stress[0],
    };
    return resultOf(
      { surface },
      {
        plots: SURFACE_PLOTS,
        series: [
          ...surfaceSeries(surface),
          ...limitSeries("tension", found[0], compliance),
          ...limitSeries("compression", found[1], compliance),
        ],
        concrete: { particles: [{ id: "cell", label: `Cell of ${brief(size)} mm`, geometry, fields: [] }] },
      },
    );
  };
  const show = throttled(PARTIAL_MS, () => {
    if (uniaxial.flat().every((load) => limits.has(load))) context.partial?.(soFar());
  });
  await pool.run<CellLoad, ElasticLimit>({
    document,
    jobs: [...uniaxial.flat(), ...planar],
    signal,
    handler: (load) => elasticLimit(model, load, { onStep }),
    receive(limit, load) {
      limits.set(load, limit);
      report();
      show();
    },
  });

  const result = soFar();
  const { c3, tension, compression } = result.values.surface;
  const concave =
    `The limit in tension is ${brief((100 * tension) / compression)} % of that in compression. At such a ratio c₃ is ` +
    "negative, so the surface is not convex, and it should not be trusted under pressure.";
  return {
    ...result,
    warnings: [...smallCellWarnings(document, [size]), ...(c3 < 0 ? [concave] : [])],
    notes: [
      "An elastic limit is the stress on the elastic line where the cell has fallen 5 % below it. Those in tension and " +
        "compression are means over the three axes, and the equibiaxial one is taken as 1.1 times the latter.",
    ],
  };
}
