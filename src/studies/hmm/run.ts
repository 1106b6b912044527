import { extent, range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import { interpolate } from "../../fem/locate.ts";
import { countOf, nodeCountOf } from "../../geometry/mesh.ts";
import { qualityOf } from "../../geometry/quality.ts";
import type { Arena } from "../../kernels/heap.ts";
import { reconstruction } from "../../macro/continuous/reconstruction.ts";
import { physicsOf } from "../../materials/laws.ts";
import type { Estimate } from "../../micro/estimator.ts";
import type { LinearMicroModel } from "../../micro/model.ts";
import { type Addition, withAdditions } from "../additions.ts";
import { throttled } from "../cost.ts";
import { type Result, resultOf } from "../result.ts";
import type { JobHandler, RunContext } from "../study.ts";
import { budgetWindows } from "./budget.ts";
import { compareSolution, type ComparisonValues, macroSeconds } from "./comparisons.ts";
import { angleNote, checkSteadyMedium, doubtsAboutPart, doubtsAboutWindows } from "./doubts.ts";
import { lineCut } from "./line-cut.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "./macro-run.ts";
import { Materials } from "./materials.ts";
import { errorsAgainst, knownSolution, locateProbes, type Solved } from "./readings.ts";
import { recoverStresses } from "./recovery/run.ts";
import { compareRoutes } from "./routes/run.ts";
import type { HmmCase } from "./schema.ts";
import { structureFields } from "./structure-fields.ts";
import { handlerFor, solveWindows, type WindowJob, WindowTable } from "./windows.ts";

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
  /** `elements` are those of the first material that has windows. */
  windows: { total: number; solved: number; elements: readonly number[] };
  time?: { steps: number; step: number; energyDrift?: number };
  comparison?: ComparisonValues;
  errors?: ReturnType<typeof errorsAgainst>;
}

export function createHandler(document: HmmCase, arena: Arena): JobHandler<WindowJob, Estimate[]> {
  return handlerFor(new Materials(document, arena));
}

export { inspect } from "./inspect.ts";

function nodalRange({ u }: MacroSolution, components: number): [number, number] {
  if (components === 1) return extent(u);
  return extent(
    range(u.length / components).map((node) => Math.hypot(...u.subarray(node * components, (node + 1) * components))),
  );
}

function reuseNote(total: number, solved: number): string {
  if (total === 0) return "Every material is plain, so there were no windows to solve.";
  if (solved === total) return `Each of the ${counted(total, "window")} was solved on its own.`;
  if (solved === 1) return `All ${grouped(total)} windows pose the same problem, so it was solved once.`;
  return `The ${grouped(total)} windows pose ${grouped(solved)} different problems, and each was solved once.`;
}

/** A singular structure usually comes from singular windows, so their warning is added to the message. */
function explaining<T>(table: WindowTable, solve: () => T): T {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof InputError) || error.place.path) throw error;
    throw new InputError([error.reason, ...table.warnings().slice(0, 1)].join(" "), error.place);
  }
}

function checkFinite(tensors: Float64Array, { points, space }: MacroRun): void {
  const { size, dimension } = space.kinematics;
  const point = Math.floor(tensors.findIndex((entry) => !Number.isFinite(entry)) / size ** 2);
  if (point < 0) return;
  const where = briefPoint(points.coordinates.subarray(point * dimension, (point + 1) * dimension));
  throw new InputError(`The window at ${where} overflowed. Use units that bring the moduli nearer to 1.`);
}

export async function run(document: HmmCase, context: RunContext): Promise<Result<HmmValues>> {
  const { arena, pool, partial } = context;
  const { macro, sampling, dimension } = document;
  const mesh = meshOfCase(document);
  partial?.(resultOf({}, { structure: { mesh, fields: [] } }));

  const physics = physicsOf(document);
  const materials = new Materials(document, arena);
  const used = Array.from(new Set(materials.ofCells(mesh)), (number) =>
    materials.using(number, (material) => (checkSteadyMedium(material.document), material)),
  );
  const macroRun = new MacroRun(arena, macro, mesh, physics);
  const { space, points } = macroRun;
  const known = knownSolution(document, physics.components);
  const probes = locateProbes(document, () => macroRun.locator);
  const numbers = materials.ofPoints(mesh, points);
  const table = new WindowTable(points, materials, numbers, sampling.reuse);
  const { total, distinct } = table.counts;
  const forecasts = table.forecasts();
  const windowSeconds = sum(forecasts.map(({ seconds, count }) => seconds * Math.ceil(count / pool.threads)));
  context.forecast(windowSeconds * (1 + budgetWindows(document)) + macroSeconds(document, used, macroRun));

  const show = (solution: MacroSolution): void =>
    partial?.(resultOf({}, { structure: structureFields(physics, table.solved(), solution) }));
  const showProvisional = throttled(120, () => {
    try {
      show(macroRun.solve(table.tensors(physics.size)));
    } catch (error) {
      // The first few windows may be singular although the whole is not.
      if (!(error instanceof InputError)) throw error;
    }
  });
  await solveWindows(table, context, "Window", partial && !macro.time ? showProvisional : undefined);

  const tensors = table.tensors(physics.size);
  checkFinite(tensors, macroRun);
  let latest: () => MacroSolution;
  const showStep = throttled(120, () => partial && show(latest()));
  const onStep = (share: number, sofar: () => MacroSolution): void => {
    latest = sofar;
    context.progress({ share, label: "Stepping in time" });
    showStep();
  };
  const solution = explaining(table, () => macroRun.solve(tensors, { onStep }));
  const comparisons = await compareSolution(materials, solution, context);
  const modelOf = (point: number): LinearMicroModel | undefined => materials.get(numbers[point]).model;
  const solved: Solved = { ...solution, oscillationAt: reconstruction(modelOf, points, solution, document.epsilon) };
  const cut = document.cut && lineCut(document, solved, comparisons);
  const [min, max] = nodalRange(solution, physics.components);
  const accurate = solution.relativeError <= MACRO_ACCURACY && comparisons.converged;
  const { film } = solution;
  const quality = dimension > 1 ? qualityOf(mesh) : undefined;
  const windowDoubts = forecasts.flatMap(({ material, at, elements }) =>
    doubtsAboutWindows(materials.get(material), mesh, at, elements),
  );

  const values: HmmValues = {
    energy: solution.energy,
    probes: probes
      .map((location) => interpolate(location, solution.u, physics.components))
      .map((value) => (value.length === 1 ? value[0] : value)),
    min,
    max,
    mesh: {
      cells: countOf(mesh.cells),
      nodes: nodeCountOf(mesh),
      unknowns: space.size,
      ...(quality && { smallestAngle: quality.smallestAngle, largestAngle: quality.largestAngle }),
    },
    windows: { total, solved: distinct, elements: forecasts[0]?.elements ?? [] },
    ...(film && { time: { steps: film.steps, step: macro.time!.end / film.steps, energyDrift: film.energyDrift } }),
    ...(document.compare && { comparison: comparisons.values }),
    ...(known && { errors: errorsAgainst(known, document.exact!.oscillating, solved) }),
  };
  const failure = film
    ? "The run in time blew up. Take a smaller step."
    : "The macro system is so near to singular that rounding spoils its solution.";
  const additions: Addition[] = [
    await compareRoutes(materials, solution, context),
    recoverStresses(document, solution),
  ];
  const result = resultOf(values, {
    ...cut,
    times: film?.times,
    converged: table.converged && accurate,
    warnings: [
      ...new Set(windowDoubts),
      ...table.warnings(),
      ...doubtsAboutPart(document, physics, solution),
      ...(cut?.warnings ?? []),
      ...(accurate ? [] : [failure]),
    ],
    notes: [reuseNote(total, distinct), ...angleNote(document, quality)],
    structure: structureFields(physics, table.solved(), solution, comparisons),
  });
  return withAdditions(result, additions);
}
