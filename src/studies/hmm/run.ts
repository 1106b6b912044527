import { extent, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief, briefPoint, counted, grouped } from "../../base/text.ts";
import { interpolate, Locator } from "../../fem/locate.ts";
import { Space } from "../../fem/space.ts";
import { countOf, type Mesh, meshBounds, smallestAngle } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { loadingOf } from "../../macro/conditions.ts";
import { reconstruction } from "../../macro/continuous/reconstruction.ts";
import { materialPointsOf, SteadyProblem, type SteadySolution } from "../../macro/continuous/steady.ts";
import { buildMesh } from "../../macro/mesh-spec.ts";
import { checkBoxFits } from "../../micro/box/operator.ts";
import type { Estimate } from "../../micro/estimator.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import { windowCells } from "../../micro/window/window-model.ts";
import { boxSeconds, throttled } from "../cost.ts";
import { boxFields } from "../fields.ts";
import { type Result, resultOf } from "../result.ts";
import type { Focus, JobHandler, RunContext } from "../study.ts";
import { errorsAgainst, knownSolution, lineCut, locateProbes, type Solved } from "./readings.ts";
import type { HmmCase } from "./schema.ts";
import { structureFields } from "./structure-fields.ts";
import { handlerFor, microModelOf, type WindowJob, WindowTable } from "./windows.ts";

/** Rounding in the macro solve beyond this makes the result unconverged. */
const MACRO_ACCURACY = 1e-5;
const MACRO_SECONDS_PER_UNKNOWN = 1e-5;

export interface HmmValues {
  /** The energy norm √(UᵀAU). */
  energy: number;
  /** A number per probe; for elasticity, its displacement vector. */
  probes: (number | number[])[];
  /** Of the nodal values; for elasticity, of the displacement's length. */
  min: number;
  max: number;
  mesh: { cells: number; unknowns: number; smallestAngle?: number };
  windows: { total: number; solved: number; elements: number[] };
  errors?: ReturnType<typeof errorsAgainst>;
}

export function createHandler(document: HmmCase, arena: Arena): JobHandler<WindowJob, Estimate[]> {
  return handlerFor(microModelOf(document, arena).model);
}

export function inspect(document: HmmCase, { at, strain }: Focus, arena: Arena): Result<{ tensor: Matrix }> {
  const { medium, model } = microModelOf(document, arena);
  const response = model.responseAt(at!, strain);
  const { tensor, converged, warnings } = response;
  return resultOf({ tensor }, { converged, warnings, micro: boxFields(medium.physics, response, strain) });
}

function nodalRange({ u }: SteadySolution, components: number): [number, number] {
  if (components === 1) return extent(u);
  return extent(
    range(u.length / components).map((node) => Math.hypot(...u.subarray(node * components, (node + 1) * components))),
  );
}

function scaleWarnings({ epsilon, sampling }: HmmCase, medium: Medium, mesh: Mesh): string[] {
  const { min, max } = meshBounds(mesh);
  const periods = Math.min(...medium.period.map((length, axis) => (max[axis] - min[axis]) / (epsilon * length)));
  const warnings: string[] = [];
  if (periods < 3) {
    warnings.push(
      `Only ${brief(periods)} periods span the structure. Homogenization needs ε to be much smaller than the part.`,
    );
  }
  if (sampling.size < 1)
    warnings.push("The window is smaller than one period, so it sees only part of the microstructure.");
  return warnings;
}

function reuseNote(total: number, solved: number): string {
  if (solved === total) return `Each of the ${counted(total, "window")} was solved on its own.`;
  if (solved === 1) return `All ${grouped(total)} windows pose the same problem, so it was solved once.`;
  return `The ${grouped(total)} windows pose ${grouped(solved)} different problems, and each was solved once.`;
}

export async function run(document: HmmCase, context: RunContext): Promise<Result<HmmValues>> {
  const { arena, pool, partial, signal } = context;
  const { macro, sampling, dimension } = document;
  const mesh = buildMesh(macro.mesh, dimension, macro.element);
  partial?.(resultOf({}, { structure: { mesh, fields: [] } }));

  const { medium, model } = microModelOf(document, arena);
  const { size, components } = medium.physics;
  const cells = windowCells(medium, sampling);
  checkBoxFits(medium, cells);
  const space = new Space(mesh, medium.physics);
  const points = materialPointsOf(space);
  const loading = loadingOf(space, macro);
  const known = knownSolution(document, components);
  let cachedLocator: Locator | undefined;
  const locator = (): Locator => (cachedLocator ??= new Locator(mesh));
  const probes = locateProbes(document, locator);
  const problem = new SteadyProblem(arena, space, loading);

  const table = new WindowTable(points, model, sampling.reuse);
  const distinct = table.centres.length;
  const perWindow = boxSeconds(medium, cells);
  context.forecast(perWindow * Math.ceil(distinct / pool.threads) + MACRO_SECONDS_PER_UNKNOWN * space.size);

  const showProvisional = throttled(120, () => {
    const tensors = table.tensors(size);
    try {
      partial!(
        resultOf(
          {},
          { structure: structureFields(mesh, medium.physics, points, table.solved(), tensors, problem.solve(tensors)) },
        ),
      );
    } catch (error) {
      // The first few windows may be singular although the whole is not.
      if (!(error instanceof InputError)) throw error;
    }
  });
  await pool.run({
    document,
    signal,
    handler: handlerFor(model),
    jobs: table.jobs(perWindow),
    receive(estimates, job) {
      table.record(job, estimates);
      const label = `Window ${grouped(table.solvedCount)} of ${grouped(distinct)}`;
      context.progress({ share: table.solvedCount / distinct, label });
      if (partial && table.solvedCount < distinct) showProvisional();
    },
  });

  const tensors = table.tensors(size);
  const broken = tensors.findIndex((entry) => !Number.isFinite(entry));
  if (broken >= 0) {
    const point = Math.floor(broken / size ** 2);
    throw new InputError(
      `The window at ${briefPoint(points.coordinates.subarray(point * dimension, (point + 1) * dimension))} overflowed. Use units that bring the moduli nearer to 1.`,
    );
  }
  const solution = solveOrExplain(problem, tensors, table);
  const oscillationAt = reconstruction(model, points, solution, document.epsilon);
  const solved: Solved = { space, points, u: solution.u, oscillationAt };
  const cut = document.cut && lineCut(document, locator(), solved);
  const [min, max] = nodalRange(solution, components);
  const accurate = solution.relativeError <= MACRO_ACCURACY;

  const values: HmmValues = {
    energy: solution.energy,
    probes: probes
      .map((location) => interpolate(location, solution.u, components))
      .map((value) => (components === 1 ? value[0] : value)),
    min,
    max,
    mesh: {
      cells: countOf(mesh.cells),
      unknowns: space.size,
      ...(dimension === 2 && { smallestAngle: smallestAngle(mesh) }),
    },
    windows: { total: points.count, solved: distinct, elements: cells },
    ...(known && { errors: errorsAgainst(known, document.exact!.oscillating, solved) }),
  };
  return resultOf(values, {
    ...cut,
    converged: table.converged && accurate,
    warnings: [
      ...medium.warnings,
      ...table.warnings(),
      ...scaleWarnings(document, medium, mesh),
      ...(cut?.warnings ?? []),
      ...(accurate ? [] : ["The macro system is so near to singular that rounding spoils its solution."]),
    ],
    notes: [reuseNote(points.count, distinct)],
    structure: structureFields(mesh, medium.physics, points, table.solved(), tensors, solution),
  });
}

/** A singular structure usually comes from singular windows, so their warning is added to the message. */
function solveOrExplain(problem: SteadyProblem, tensors: Float64Array, table: WindowTable): SteadySolution {
  try {
    return problem.solve(tensors);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([error.reason, ...table.warnings().slice(0, 1)].join(" "), error.place);
  }
}
