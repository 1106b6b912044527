// What a nonlinear run says about its windows and its iteration.
import { extent, sum } from "../../../base/arrays.ts";
import { brief, briefPoint, counted, grouped } from "../../../base/text.ts";
import { countOf, nodesOf } from "../../../geometry/mesh.ts";
import { type Oscillation, reconstruction } from "../../../macro/continuous/reconstruction.ts";
import type { Evaluated } from "../../../macro/nonlinear/problem.ts";
import type { LinearMicroModel } from "../../../micro/model.ts";
import type { StructureFields } from "../../result.ts";
import { doubtsAboutWindows } from "../doubts.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import type { WindowReport } from "../report.ts";
import type { Part } from "./part.ts";
import { holdAt } from "./samples.ts";
import { settingsOf } from "./settings.ts";
import type { WindowLaw } from "./window-law.ts";

/** Of |a′| Δu / a over an element. It is twice the Péclet number of the drift a′∇u in the tangent. */
const STEEPEST = 6;

/** u_H + ε Σ ψⱼ gⱼ, each window's correctors being those at its own u (Abdulle and Vilmart 2011, Eq. 69). */
export function oscillations(
  materials: Materials,
  part: Part,
  state: Evaluated,
  solution: MacroSolution,
): (point: number) => Oscillation {
  const { numbers } = part.sites;
  const modelOf = (point: number): LinearMicroModel | undefined => {
    holdAt(materials, numbers[point], state.s[point]);
    return materials.get(numbers[point]).model;
  };
  const atPoint = reconstruction(modelOf, part.run.points, solution, materials.document.epsilon);
  return (point) => {
    const oscillation = atPoint(point);
    return (x, gradient) =>
      oscillation(
        x,
        gradient?.map((slope, axis) => slope - part.problem.pull[axis]),
      );
  };
}

function tableNotes(law: WindowLaw, tableError: number | undefined): string[] {
  const varying = sum(law.groups.map(({ varies, count }) => (varies ? count : 0)));
  if (varying === 0) return ["No material depends on u, so the problem is linear, and one step solves it."];
  const few =
    "Points that hardly share their window have it solved at their own u; windows that start at y = 0 share more.";
  const asked = settingsOf(law.materials.document).tabulate;
  if (tableError === undefined) return [asked ? few : "Each window was solved at its own u, in every step."];
  const checked = `which differs from true windows by at most ${brief(Number(tableError.toPrecision(2)))} where it was checked`;
  return [
    `The tensors of ${counted(law.tabulated, "point")} come from a spline in u, ${checked}.`,
    ...(law.tabulated < varying ? [few] : []),
  ];
}

/** A mesh on which the conductivity changes by a large factor within one element may have a poor solution, or several. */
function steepness({ run: { points, space } }: Part, { s, tensors, slopes, u }: Evaluated): string[] {
  const { cells, dimension: d } = space.mesh;
  let worst = { change: 0, point: 0 };
  for (let cell = 0; slopes && cell < countOf(cells); cell++) {
    const [least, most] = extent(Array.from(nodesOf(cells, cell), (node) => u[node]));
    for (let point = points.cellStart[cell]; point < points.cellStart[cell + 1]; point++) {
      const change = (Math.abs(slopes[point * d * d]) * (most - least)) / tensors[point * d * d];
      if (change > worst.change && change < Infinity) worst = { change, point };
    }
  }
  if (worst.change <= STEEPEST) return [];
  const where = `${briefPoint(points.coordinates.subarray(worst.point * d, (worst.point + 1) * d))}, where u = ${brief(s[worst.point])}`;
  return [`Near ${where}, the conductivity changes many times over within one element. Refine the mesh there.`];
}

export function windowReport(
  law: WindowLaw,
  part: Part,
  state: Evaluated,
  solves: number,
  tableError?: number,
): WindowReport {
  const { materials, groups, forecasts, within } = law;
  const { numbers } = part.sites;
  const { converged, warnings } = law.remarksOn(state.tensors, state.s);
  const doubts = [...forecasts].flatMap(([material, { elements }]) => {
    const centres = groups.filter((group) => group.material === material).map(({ x }) => x);
    holdAt(materials, material, state.s[numbers.indexOf(material)]);
    return doubtsAboutWindows(materials.get(material), part.run.space.mesh, centres, elements);
  });
  if (tableError !== undefined && tableError > within)
    doubts.push(
      `The table of the tensor misses a true window by ${brief(tableError)}. Solve each window at its own u instead.`,
    );
  const total = numbers.filter((material) => forecasts.has(material)).length;
  return {
    values: { total, solved: solves, elements: [...forecasts.values()][0]?.elements ?? [] },
    converged,
    warnings: [...new Set(doubts), ...warnings, ...steepness(part, state)],
    notes: [
      ...tableNotes(law, tableError),
      ...(total > 0 ? [`That took ${grouped(solves)} solves of a window in all.`] : []),
    ],
  };
}

/** Under gravity the unknown is a pressure, and no temperature. */
export function relabelled(structure: StructureFields, gravity: boolean): StructureFields {
  const labels: Record<string, string> = { solution: "Pressure head u", gradient: "Gradient of the total head" };
  const fields = structure.fields.map((field) => ({ ...field, label: labels[field.id] ?? field.label }));
  return gravity ? { ...structure, fields } : structure;
}
