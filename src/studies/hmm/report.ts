// The result of a two-scale case, from its macro solution and what became of its windows.
import { interpolate, type Location } from "../../fem/locate.ts";
import { countOf, type Mesh, nodeCountOf } from "../../geometry/mesh.ts";
import { qualityOf } from "../../geometry/quality.ts";
import type { KnownSolution } from "../../macro/continuous/errors.ts";
import type { HeatBalance } from "../../macro/exchange.ts";
import { physicsOf } from "../../materials/laws.ts";
import { type Addition, withAdditions } from "../additions.ts";
import { type Result, resultOf } from "../result.ts";
import type { RunContext } from "../study.ts";
import { modelKitOf, solverKitOf } from "./choices/kits.ts";
import { type Comparisons, type ComparisonValues, nodalRange } from "./comparisons.ts";
import { angleNote, doubtsAboutPart } from "./doubts.ts";
import type { Materials } from "./materials.ts";
import { errorsAgainst, type Solved } from "./readings.ts";
import { structureFields, withModuliFrames } from "./structure-fields.ts";
import type { WindowValues } from "./tally.ts";

/** Rounding in the macro solve beyond this makes the result unconverged. */
const MACRO_ACCURACY = 1e-5;

export interface HmmValues {
  /** The energy norm √(UᵀAU). Like all here, at the end of a run in time. */
  energy: number;
  /** A number per probe; for elasticity, its displacement vector. */
  probes: (number | number[])[];
  /** Of the nodal values; for elasticity, of the displacement's length. */
  min: number;
  max: number;
  mesh: { cells: number; nodes: number; unknowns: number; smallestAngle?: number; largestAngle?: number };
  windows: WindowValues;
  /** With Robin boundaries. `ambient` is their ambient value, or the middle of its range. */
  balance?: HeatBalance & { ambient: number };
  time?: { steps: number; step: number; energyDrift?: number };
  comparison?: ComparisonValues;
  errors?: ReturnType<typeof errorsAgainst>;
}

export interface WindowReport {
  values: WindowValues;
  converged: boolean;
  warnings: string[];
  notes: string[];
}

export interface Findings {
  /** As the case has it; the solver may work on another. */
  mesh: Mesh;
  solution: Solved;
  comparisons: Comparisons;
  windows: WindowReport;
  probes: Location[];
  known: KnownSolution | undefined;
}

export async function reportOf(
  materials: Materials,
  { mesh, solution, comparisons, windows, probes, known }: Findings,
  context: RunContext,
): Promise<Result<HmmValues>> {
  const { document } = materials;
  const { macro, sampling, dimension } = document;
  const physics = physicsOf(document);
  const { space, points, level } = solution.run;
  const cut = document.cut && (await import("./line-cut.ts")).lineCut(document, solution, comparisons);
  const accurate = solution.relativeError <= MACRO_ACCURACY && comparisons.converged;
  const { film, balance } = solution;
  const quality = dimension > 1 ? qualityOf(mesh) : undefined;

  const values: HmmValues = {
    energy: solution.energy,
    probes: probes
      .map((location) => interpolate(location, solution.u, physics.components))
      .map((value) => (value.length === 1 ? value[0] : value)),
    ...nodalRange(solution),
    mesh: {
      cells: countOf(space.mesh.cells),
      nodes: nodeCountOf(mesh),
      unknowns: solution.run.unknowns,
      ...(quality && { smallestAngle: quality.smallestAngle, largestAngle: quality.largestAngle }),
    },
    windows: windows.values,
    ...(balance && { balance: { ...balance, ambient: level } }),
    ...(film && { time: { steps: film.steps, step: macro.time!.end / film.steps, energyDrift: film.energyDrift } }),
    ...(document.compare && { comparison: comparisons.values }),
    ...(known && { errors: errorsAgainst(known, document.exact!.oscillating, solution) }),
  };
  const failure = film
    ? "The run in time blew up. Take a smaller step."
    : "The macro system is so near to singular that rounding spoils its solution.";
  const additions: Addition[] = [
    document.routes ? await (await import("./routes/run.ts")).compareRoutes(materials, solution, context) : {},
    document.recovery ? (await import("./recovery/run.ts")).recoverStresses(document, solution) : {},
    (await solverKitOf(macro)?.report?.(materials, solution, context)) ?? {},
    (await modelKitOf(sampling)?.report?.(materials, solution, context)) ?? {},
  ];
  const result = resultOf(values, {
    ...cut,
    times: film?.times,
    converged: windows.converged && accurate,
    warnings: [
      ...windows.warnings,
      ...doubtsAboutPart(document, physics, solution),
      ...(cut?.warnings ?? []),
      ...(accurate ? [] : [failure]),
    ],
    notes: [...windows.notes, ...angleNote(document, quality), ...(mesh.notes ?? [])],
    structure: withModuliFrames(
      structureFields(physics, new Uint8Array(points.count).fill(1), solution, comparisons),
      physics.labels,
      film,
    ),
  });
  return withAdditions(result, additions);
}
