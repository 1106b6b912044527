// The errors of the solution as the macro mesh is refined, for windows of several sizes.
import { sum } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import { type MeshSpec, refined } from "../../../macro/mesh-spec.ts";
import type { Addition } from "../../additions.ts";
import { forecastOf, runAlone } from "../../alone.ts";
import type { Plot, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { elementSize } from "../comparisons.ts";
import { solveCase } from "../run.ts";
import type { HmmCase } from "../schema.ts";
import { PRINTED_CELLS, printedErrors } from "./printed.ts";
import type { Planned } from "./studies.ts";
import { type Errors, MESHES_PLOT, type NonconformingValues } from "./values.ts";

/** How many times finer than the case's own the meshes are. */
const FACTORS = [0.25, 0.5, 1, 2, 4];

const PLOT: Plot = {
  id: MESHES_PLOT,
  title: "L² error against the macro mesh",
  xLabel: "H",
  yLabel: "‖u⁰ − u‖ in L²",
  logX: true,
  logY: true,
};

const NO_EXACT = 'The L² curves need the homogenized solution, as "exact", and the case gives none.';

interface Level {
  errors: Errors & { H: number };
  converged: boolean;
}

/** A mesh that is given by counts is made coarser only where they divide, and one that is given by its cells never. */
function canRefine(mesh: MeshSpec, factor: number): boolean {
  if (mesh.kind === "explicit") return factor >= 1;
  const counts = mesh.kind === "drawing" ? (mesh.mapped ?? []) : mesh.kind === "polygon" ? [] : [mesh.cells].flat();
  return counts.every((count) => Number.isInteger(count * factor));
}

async function solveLevel(document: HmmCase, context: RunContext): Promise<Level> {
  const [{ run }, { values, converged }] = await solveCase(document, context);
  const { errors } = (values as unknown as { nonconforming: NonconformingValues }).nonconforming;
  return { errors: { H: elementSize(document.macro, run.space.mesh), ...errors }, converged };
}

function seriesOf(document: HmmCase, curves: NonNullable<NonconformingValues["meshes"]>): Series[] {
  return curves.flatMap(({ size, levels }, group): Series[] => {
    const name = `δ = ${brief(size)} ε`;
    const [x, y] = [levels.map(({ H }) => H), levels.map(({ L2 }) => L2 ?? NaN)];
    const printed = printedErrors(document, size);
    if (!printed) return [{ plot: MESHES_PLOT, name, x, y, group }];
    const marks = { x: PRINTED_CELLS.map((cells) => 1 / cells), y: printed };
    return [
      { plot: MESHES_PLOT, name, x, y, group, role: "curve" },
      { plot: MESHES_PLOT, name: `${name}, printed`, ...marks, group, role: "points" },
    ];
  });
}

export async function againstMeshes(
  document: HmmCase,
  windows: readonly { size: number; elements?: number }[],
  context: RunContext,
): Promise<Planned> {
  const { macro, sampling, exact, compare } = document;
  const { memo, pool, signal } = context;
  if (exact?.value === undefined || exact.oscillating) return { seconds: 0, run: async () => ({ notes: [NO_EXACT] }) };
  const meshes = FACTORS.filter((factor) => canRefine(macro.mesh, factor)).map((factor) => refined(macro.mesh, factor));
  const cases = windows.map(({ size, elements }) =>
    meshes.map((mesh): HmmCase => ({
      ...document,
      macro: { ...macro, mesh },
      sampling: { ...sampling, size, elements, nonconforming: { solver: sampling.nonconforming?.solver } },
      compare: compare && { tensor: compare.tensor, elements: compare.elements },
      probes: [],
      cut: undefined,
      recovery: undefined,
    })),
  );
  const keyOf = (own: HmmCase): string => JSON.stringify([own.sampling, own.macro.mesh]);
  const missing = cases.flat().filter((own) => !memo.recall(keyOf(own)));
  const forecasts: number[] = [];
  for (const own of missing) forecasts.push(await forecastOf((alone) => solveCase(own, { ...alone, pool })));

  async function run(): Promise<Addition> {
    for (const [index, own] of missing.entries()) {
      const label = `L² curves: run ${index + 1} of ${missing.length}`;
      const progress: RunContext["progress"] = ({ share }) =>
        context.progress({ share: (index + share) / missing.length, label });
      memo.remember(keyOf(own), await runAlone((alone) => solveLevel(own, alone), { pool, signal, progress }));
    }
    const levels = cases.map((row) => row.map((own) => memo.recall<Level>(keyOf(own))!));
    const curves = windows.map(({ size }, k) => ({ size, levels: levels[k].map(({ errors }) => errors) }));
    const converged = levels.flat().every((level) => level.converged);
    const warnings = converged ? [] : ["Some runs of the L² curves did not converge."];
    return { values: { meshes: curves }, plots: [PLOT], series: seriesOf(document, curves), converged, warnings };
  }
  return { seconds: sum(forecasts), run };
}
