import { extent, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import { interpolate } from "../../fem/locate.ts";
import { countOf, smallestAngle } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { reconstruction } from "../../macro/continuous/reconstruction.ts";
import { buildMesh } from "../../macro/mesh-spec.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { boxView } from "../box-view.ts";
import { throttled } from "../cost.ts";
import { type Result, resultOf } from "../result.ts";
import type { Focus, JobHandler, RunContext } from "../study.ts";
import { compareSolution, type ComparisonValues, macroSeconds } from "./comparisons.ts";
import { checkSteadyMedium, doubtsAbout } from "./doubts.ts";
import { lineCut } from "./line-cut.ts";
import { MacroRun, type MacroSolution } from "./macro-run.ts";
import { errorsAgainst, knownSolution, locateProbes, type Solved } from "./readings.ts";
import type { HmmCase } from "./schema.ts";
import { structureFields } from "./structure-fields.ts";
import { handlerFor, microModelOf, solveWindows, type WindowJob, WindowTable } from "./windows.ts";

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
  mesh: { cells: number; unknowns: number; smallestAngle?: number };
  windows: { total: number; solved: number; elements: readonly number[] };
  time?: { steps: number; step: number; energyDrift?: number };
  comparison?: ComparisonValues;
  errors?: ReturnType<typeof errorsAgainst>;
}

export function createHandler(document: HmmCase, arena: Arena): JobHandler<WindowJob, Estimate[]> {
  return handlerFor(microModelOf(document, arena).model);
}

export function inspect(
  document: HmmCase,
  { at, strain }: Focus,
  arena: Arena,
): Result<{ tensor: Matrix; at: number[] }> {
  const open = microModelOf(document, arena).model.open(at!);
  const { tensor, converged, warnings } = open.solution;
  return resultOf({ tensor, at: at! }, { converged, warnings, ...boxView(open, strain) });
}

function nodalRange({ u }: MacroSolution, components: number): [number, number] {
  if (components === 1) return extent(u);
  return extent(
    range(u.length / components).map((node) => Math.hypot(...u.subarray(node * components, (node + 1) * components))),
  );
}

function reuseNote(total: number, solved: number): string {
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
  const mesh = buildMesh(macro.mesh, dimension, macro.element);
  partial?.(resultOf({}, { structure: { mesh, fields: [] } }));

  const { medium, model } = microModelOf(document, arena);
  const { physics } = medium;
  checkSteadyMedium(document);
  const macroRun = new MacroRun(arena, macro, mesh, physics);
  const { space, points } = macroRun;
  const known = knownSolution(document, physics.components);
  const probes = locateProbes(document, () => macroRun.locator);
  const table = new WindowTable(points, model, sampling.reuse);
  const distinct = table.centres.length;
  const { seconds, elements } = model.forecast(table.centres[0]);
  context.forecast(seconds * Math.ceil(distinct / pool.threads) + macroSeconds(document, medium, macroRun));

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
  await solveWindows(document, model, table, context, "Window", partial && !macro.time ? showProvisional : undefined);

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
  const comparisons = await compareSolution(document, medium, solution, context);
  const solved: Solved = { ...solution, oscillationAt: reconstruction(model, points, solution, document.epsilon) };
  const cut = document.cut && lineCut(document, solved, comparisons);
  const [min, max] = nodalRange(solution, physics.components);
  const accurate = solution.relativeError <= MACRO_ACCURACY && comparisons.converged;
  const { film } = solution;

  const values: HmmValues = {
    energy: solution.energy,
    probes: probes
      .map((location) => interpolate(location, solution.u, physics.components))
      .map((value) => (value.length === 1 ? value[0] : value)),
    min,
    max,
    mesh: {
      cells: countOf(mesh.cells),
      unknowns: space.size,
      ...(dimension === 2 && { smallestAngle: smallestAngle(mesh) }),
    },
    windows: { total: points.count, solved: distinct, elements },
    ...(film && { time: { steps: film.steps, step: macro.time!.end / film.steps, energyDrift: film.energyDrift } }),
    ...(document.compare && { comparison: comparisons.values }),
    ...(known && { errors: errorsAgainst(known, document.exact!.oscillating, solved) }),
  };
  const failure = film
    ? "The run in time blew up. Take a smaller step."
    : "The macro system is so near to singular that rounding spoils its solution.";
  return resultOf(values, {
    ...cut,
    times: film?.times,
    converged: table.converged && accurate,
    warnings: [
      ...medium.warnings,
      ...table.warnings(),
      ...doubtsAbout(document, medium, elements, solution),
      ...(cut?.warnings ?? []),
      ...(accurate ? [] : [failure]),
    ],
    notes: [reuseNote(points.count, distinct)],
    structure: structureFields(physics, table.solved(), solution, comparisons),
  });
}
