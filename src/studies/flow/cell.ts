// The permeability of one cell, and the flow through it.
import { sum } from "../../base/arrays.ts";
import { briefPoint, counted } from "../../base/text.ts";
import { countOf, nodeCountOf } from "../../geometry/mesh.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { engineeringConstants } from "../../materials/constants.ts";
import { physicsOf } from "../../materials/laws.ts";
import { perAxis } from "../../micro/medium/build.ts";
import { meshFractions } from "../../micro/mesh/cell-mesh.ts";
import { matrixOfSymmetric } from "../../micro/pores/description.ts";
import type { CellFlow } from "../../micro/pores/stokes-solver.ts";
import type { PoreTopology } from "../../micro/pores/topology.ts";
import { type Addition, withAdditions } from "../additions.ts";
import type { CellValues } from "../cell/run.ts";
import type { CellCase } from "../cell/schema.ts";
import { type Result, resultOf } from "../result.ts";
import type { RunContext } from "../study.ts";
import { flowFields } from "./cell-fields.ts";
import { type FinerValues, viewsOf } from "./finer-view.ts";
import { Level } from "./level.ts";
import { descriptionOf, memoFor } from "./materials.ts";
import { type LevelValues, reportOn, UNSOLVED } from "./report.ts";
import { resolvedFlow, resolvedSeconds } from "./resolved.ts";
import { settingsOf } from "./settings.ts";

export interface FlowCellValues extends Pick<CellValues, "tensor" | "order" | "convention" | "constants" | "elements"> {
  /** By phase. The first solid phase stands for all. */
  fractions: number[];
  mesh: { cells: number; nodes: number; degree: number };
  /** In how many directions fluid can cross the cell, and how many pockets it cannot reach. */
  pores: { directions: number; pockets: number };
  levels: LevelValues[];
  finer?: FinerValues;
  resolved?: { tensor: Matrix; unknowns: number };
}

/** The drag F = 1/b of a square array of cylinders by their share of the area (Sangani and Acrivos 1982, Table 1). */
const CYLINDERS = {
  fractions: [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7],
  drags: [15.56, 24.83, 51.53, 102.9, 217.89, 532.55, 1763, 13520],
};

export function blockedWarnings({ open }: PoreTopology): string[] {
  if (open.length === 2) return [];
  if (open.length === 0)
    return ["No pore crosses the cell, so it is blocked in all directions and its permeability is zero."];
  const [x, y] = open[0];
  const [along, across] = y === 0 ? ["x", "y"] : x === 0 ? ["y", "x"] : [briefPoint([x, y]), briefPoint([-y, x])];
  return [
    `The pores are blocked along ${across}, so the permeability is zero in that direction. They are open along ${along} only.`,
  ];
}

function besideCylinders({ tensor, space }: CellFlow, solid: number): Addition {
  if (space.porous.length > 0 || space.topology.open.length === 0) return {};
  const plot = "cylinders";
  const own = [tensor[0], tensor[2]].flatMap((entry, axis) =>
    entry > 0
      ? [
          {
            plot,
            name: `This cell, along ${"xy"[axis]}`,
            x: [solid],
            y: [entry],
            role: "points" as const,
            group: axis + 1,
          },
        ]
      : [],
  );
  const y = CYLINDERS.drags.map((drag) => space.area / drag);
  return {
    plots: [
      { id: plot, title: "Beside one cylinder per cell", xLabel: "Share of solid", yLabel: "Permeability", logY: true },
    ],
    series: [{ plot, name: "Sangani and Acrivos 1982", x: CYLINDERS.fractions, y, role: "curve", group: 0 }, ...own],
  };
}

export async function runCell(document: CellCase, context: RunContext): Promise<Result<object>> {
  const { arena, focus, progress } = context;
  const settings = settingsOf(document);
  const at = perAxis(document.at ?? [0, 0], 2, ["at"]);
  const description = descriptionOf(document);
  const memo = memoFor(context.memo, document);
  const level = new Level(description, { sites: [at], count: 1 }, settings);
  const expected = level.seconds(memo);
  context.forecast(expected + (settings.resolved ? resolvedSeconds(description) : 0));
  level.prepare(arena, memo, (label, share) => progress({ label, share: 2 * share }));
  const start = performance.now();
  for (const { direct } of level.levels)
    direct.onSolve = () =>
      progress({
        label: "Solving the finer cells",
        share: Math.min(0.95, (performance.now() - start) / 1000 / expected),
      });
  const flow = level.family.solve(at, level.direct.finer);
  level.direct.solved++;
  if (settings.resolved) progress({ label: "Resolving the pores", share: 0.5 });
  const resolved = settings.resolved ? resolvedFlow(description, at) : undefined;

  const { cell, topology } = flow.space;
  const tensor = matrixOfSymmetric(flow.tensor);
  const fractions = meshFractions(cell, description.kinds.length);
  const solid = 1 - sum(fractions) > 1e-9 ? 1 - sum(fractions) : 0;
  if (description.kinds.includes("solid")) fractions[description.kinds.indexOf("solid")] = solid;
  const { values: opened, ...views } = focus ? viewsOf(description, at, flow, focus) : { values: undefined };
  const values: Omit<FlowCellValues, "levels"> = {
    tensor,
    order: ["1", "2"],
    convention: "Permeability in the cell's unit of length squared, with x to the right and y up",
    constants: engineeringConstants(physicsOf(document), tensor),
    fractions,
    elements: [countOf(cell.mesh.cells)],
    mesh: { cells: countOf(cell.mesh.cells), nodes: nodeCountOf(cell.mesh), degree: 2 },
    pores: { directions: topology.open.length, pockets: topology.pockets },
    ...opened,
    ...(resolved && { resolved: { tensor: matrixOfSymmetric(resolved.tensor), unknowns: resolved.space.size } }),
  };
  const converged = flow.converged && resolved?.converged !== false;
  const result = resultOf(values, {
    converged,
    warnings: [...blockedWarnings(topology), ...(converged ? [] : [UNSOLVED])],
    notes: [
      ...(description.usesPosition ? [`The material varies with x; this is the cell at x = ${briefPoint(at)}.`] : []),
      ...(topology.pockets > 0 ? [`The fluid in ${counted(topology.pockets, "closed pocket")} is at rest.`] : []),
    ],
    ...views,
    resolved: focus && resolved && flowFields(resolved, focus.strain),
  });
  return withAdditions(result, [besideCylinders(flow, solid), reportOn([level])]);
}
