// The Darcy flow through a part, with the permeability of its cells at each quadrature point.
import { extent, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { interpolate, Locator } from "../../fem/locate.ts";
import { countOf, type Mesh, nodeCountOf, typeOfCell } from "../../geometry/mesh.ts";
import { checkCellCount } from "../../geometry/meshers/drawing.ts";
import { relativeErrors } from "../../macro/continuous/errors.ts";
import { bisected, sidesOfMesh } from "../../macro/darcy/bisection.ts";
import { markedOf, squaredIndicators } from "../../macro/darcy/indicators.ts";
import type { DarcySolution } from "../../macro/darcy/problem.ts";
import { outflowsOf } from "../../macro/darcy/velocity.ts";
import { type Addition, withAdditions } from "../additions.ts";
import { meshOfCase } from "../hmm/macro-run.ts";
import { type Errors, knownSolution, locateProbes, smoothRule } from "../hmm/readings.ts";
import type { HmmCase } from "../hmm/schema.ts";
import { type Result, resultOf } from "../result.ts";
import type { Progress, RunContext } from "../study.ts";
import { PorousPart } from "./medium.ts";
import { partFields } from "./part-fields.ts";
import { type LevelValues, reportOn } from "./report.ts";
import { Saturation, type SaturationValues } from "./saturation.ts";
import { settingsOf } from "./settings.ts";

const MACRO_ACCURACY = 1e-5;
/** About the factor by which a step of refinement adds to the cells. */
const GROWTH = 1.3;

export interface FlowPartValues {
  /** The root of the dissipation ∫ v·(f − ∇p). */
  energy: number;
  /** The H¹ seminorm of the pressure. */
  gradient: number;
  /** By boundary condition, what leaves through it. */
  outflows: number[];
  meanVelocity: number[];
  /** The pressure at each probe, and its range at the nodes. */
  probes: number[];
  min: number;
  max: number;
  mesh: { cells: number; nodes: number; unknowns: number };
  levels: LevelValues[];
  errors?: Errors;
  /** By step of refinement, from the case's own mesh on: (Σ η²)^½. */
  adaptation?: { unknowns: number; estimate: number }[];
  saturation?: SaturationValues;
}

function isOfTriangles(mesh: Mesh): boolean {
  for (let cell = 0; cell < countOf(mesh.cells); cell++) if (!typeOfCell(mesh, cell).simplex) return false;
  return true;
}

function valuesOf(document: HmmCase, solution: DarcySolution): Omit<FlowPartValues, "levels"> {
  const { problem, pressure, velocity, drive, gradient } = solution;
  const { space, weights } = problem;
  const { thickness = 1 } = document.macro;
  const integral = (integrand: (at: number) => number): number =>
    sum(weights.map((weight, point) => weight * integrand(2 * point)));
  const norm = (u: Float64Array, v: Float64Array): number =>
    Math.sqrt(
      Math.max(
        0,
        integral((at) => u[at] * v[at] + u[at + 1] * v[at + 1]),
      ),
    );
  const known = knownSolution(document, 1);
  const [min, max] = extent(pressure);
  return {
    energy: Math.sqrt(thickness) * norm(velocity, drive),
    gradient: norm(gradient, gradient),
    outflows: outflowsOf(solution).map((outflow) => thickness * outflow),
    meanVelocity: [0, 1].map((axis) => integral((at) => velocity[at + axis]) / sum(weights)),
    probes: locateProbes(document, () => new Locator(space.mesh)).map(
      (location) => interpolate(location, pressure, 1)[0],
    ),
    min,
    max,
    mesh: { cells: countOf(space.mesh.cells), nodes: nodeCountOf(space.mesh), unknowns: problem.unknowns },
    ...(known && { errors: relativeErrors(space, pressure, known, smoothRule) }),
  };
}

/** Solve, estimate, mark and bisect, so many times. */
function adapted(
  part: PorousPart,
  first: DarcySolution,
  steps: number,
  progress: (progress: Progress) => void,
): { solution: DarcySolution; squares: Float64Array; addition: Addition } {
  const adaptation: NonNullable<FlowPartValues["adaptation"]> = [];
  for (let solution = first; ;) {
    const { space, conditions, unknowns } = solution.problem;
    const sides = sidesOfMesh(space.mesh, conditions.boundary);
    const squares = squaredIndicators(solution, sides);
    const step = adaptation.push({ unknowns, estimate: Math.sqrt(sum(squares)) });
    if (step > steps) {
      const [x, y] = [adaptation.map((own) => own.unknowns), adaptation.map((own) => own.estimate)];
      const slope = (space.mesh.degree ?? 1) / 2;
      const guide = x.map((count) => 0.7 * y.at(-1)! * (count / x.at(-1)!) ** -slope);
      const plot = "adaptation";
      const addition: Addition = {
        values: { adaptation },
        plots: [
          {
            id: plot,
            title: "Refinement by the residual",
            xLabel: "Unknowns of the part",
            yLabel: "Estimate η",
            logX: true,
            logY: true,
          },
        ],
        series: [
          { plot, name: "Estimate", x, y },
          { plot, name: `Slope −${slope}`, x, y: guide, role: "guide" },
        ],
      };
      return { solution, squares, addition };
    }
    const mesh = bisected(space.mesh, sides, markedOf(squares));
    checkCellCount(countOf(mesh.cells) * (mesh.degree ?? 1) ** 2, ["flow", "adapt"]);
    const report = ({ share }: Progress): void =>
      progress({ label: `Refinement ${step} of ${steps}`, share: (step - 1 + share) / steps });
    report({ label: "", share: 0 });
    solution = part.solve(part.problemOn(mesh), report);
  }
}

export async function runPart(document: HmmCase, context: RunContext): Promise<Result<object>> {
  const { adapt, saturation } = settingsOf(document);
  const mesh = meshOfCase(document);
  context.partial?.(resultOf({}, { structure: { mesh, fields: [] } }));
  if (adapt > 0 && !isOfTriangles(mesh))
    throw new InputError("Refinement bisects triangles. Choose a macro element P1, P2 or P3.", {
      path: ["flow", "adapt"],
    });
  const work = Saturation.workOf(document) + 2 * (GROWTH ** adapt - 1);
  const part = new PorousPart(document, mesh, context, work);
  const problem = part.problemOn(mesh);
  locateProbes(document, () => new Locator(mesh));
  const study = saturation && new Saturation(document, part, context);
  const online = part.onlineSeconds / work + 2e-5 * problem.points.count;
  const stages = [part.seconds - part.onlineSeconds, online, 2 * (GROWTH ** adapt - 1) * online];
  stages.push(study ? study.seconds + Saturation.workOf(document) * online : 0);
  context.forecast(sum(stages));
  const during =
    (stage: number) =>
    ({ label, share }: Progress) =>
      context.progress({ label, share: (sum(stages.slice(0, stage)) + share * stages[stage]) / sum(stages) });

  part.prepare(during(0));
  const first = part.solve(problem, during(1));
  const { solution = first, squares, addition = {} } = adapt > 0 ? adapted(part, first, adapt, during(2)) : {};
  const converged = solution.relativeError <= MACRO_ACCURACY;
  const result = resultOf(valuesOf(document, solution), {
    converged,
    warnings: [
      ...part.warningsOn(solution),
      ...problem.loading.warnings,
      ...(converged ? [] : ["The macro system is so near to singular that rounding spoils its solution."]),
    ],
    notes: mesh.notes ?? [],
    structure: partFields(solution, squares),
  });
  return withAdditions(result, [study?.run(during(3)) ?? {}, addition, reportOn([...part.levels.values()])]);
}
