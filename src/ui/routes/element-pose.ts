// The windows' response to nodal values d of their element: T d, a plain combination of columns.
import { filled, range } from "../../base/arrays.ts";
import { rigidModesAt } from "../../fem/kinematics.ts";
import { countOf, nodeCountOf } from "../../geometry/mesh.ts";
import { applyMatrix, inner, type Matrix, symmetricInverse, transpose } from "../../linalg/dense.ts";
import type { Physics } from "../../materials/laws.ts";
import { splitComponents } from "../../studies/fields.ts";
import { blend, type ElementFigure } from "./element-figure.ts";
import { DEPTH, STRIP } from "./window-skin.ts";

export interface Pose {
  /** As drawn, by node and then component. A temperature is drawn as a height above its node. */
  moves: number[];
  /** The true value of a move of 1. */
  unit: number;
}

export interface Preset {
  name: string;
  pose: Pose;
}

function combined(columns: readonly Float32Array[], amounts: readonly number[]): Float32Array {
  const total = new Float32Array(columns[0].length);
  amounts.forEach((amount, j) => {
    const column = columns[j];
    for (let i = 0; amount !== 0 && i < total.length; i++) total[i] += amount * column[i];
  });
  return total;
}

/** Where the element's nodes are. Heat moves none. */
export function movedNodes({ nodes }: ElementFigure, { kind, components }: Physics, moves: number[]): Matrix {
  if (kind === "conduction") return nodes;
  return nodes.map((node, index) => node.map((x, axis) => x + moves[index * components + axis]));
}

/** Two numbers for each point of the figure's surface. */
export function surfacePoints(figure: ElementFigure, physics: Physics, moves: number[]): Float32Array {
  const { kind, dimension: d } = physics;
  const { period, length, windows, surface } = figure;
  const nodes = movedNodes(figure, physics, moves);
  const points = new Float32Array(2 * surface.nodes.length);
  const place = [0, 0, 0];
  for (const { response, firstPoint } of windows) {
    const { mesh, size, shapes, columns } = response;
    const centre = blend(shapes, nodes);
    const shifts = kind === "elasticity" ? combined(columns, moves) : undefined;
    for (let node = 0, at = 2 * firstPoint; node < nodeCountOf(mesh); node++) {
      for (let axis = 0, i = node * d; axis < d; axis++, i++)
        place[axis] = centre[axis] + period * (mesh.coordinates[i] - size[axis] / 2 + length * (shifts?.[i] ?? 0));
      for (let copy = 0; copy < (d === 1 ? 2 : 1); copy++) {
        points[at++] = place[0] + DEPTH[0] * place[2];
        points[at++] = d === 1 ? (copy - 0.5) * STRIP * period * size[0] : place[1] + DEPTH[1] * place[2];
      }
    }
  }
  return points;
}

/** One array per row of the stress, over the elements of all windows. */
export function stressRows({ windows, cellCount }: ElementFigure, { moves, unit }: Pose): Float32Array[] {
  const [{ response: first }] = windows;
  const rows = first.stresses[0].length / countOf(first.mesh.cells);
  const all = new Float32Array(rows * cellCount);
  const amounts = moves.map((move) => move * unit);
  for (const { response, firstCell } of windows) all.set(combined(response.stresses, amounts), rows * firstCell);
  return splitComponents(all, rows);
}

/** At the points of the surface, as if the windows were as large as they are drawn. */
export function temperatures({ windows, surface, period, length }: ElementFigure, { moves, unit }: Pose): Float32Array {
  const values = new Float32Array(surface.nodes.length);
  for (const { response, firstPoint } of windows) {
    const copies = response.mesh.dimension === 1 ? 2 : 1;
    const mean = inner(response.shapes, moves);
    combined(response.columns, moves).forEach((value, node) => {
      const at = firstPoint + node * copies;
      values.fill(unit * (mean + period * length * value), at, at + copies);
    });
  }
  return values;
}

export function moduliOf({ windows, cellCount }: ElementFigure): Float32Array {
  const moduli = new Float32Array(cellCount);
  for (const { response, firstCell } of windows) moduli.set(response.moduli, firstCell);
  return moduli;
}

/** The element's own solution, less its best-fitting rigid motion and magnified until it shows. */
function solvedPose({ nodes, reach }: ElementFigure, physics: Physics, values: number[]): Pose | undefined {
  const byNode = nodes.map((node) => rigidModesAt(physics, node));
  const modes = byNode[0].map((_, mode) => byNode.flatMap((own) => own[mode]));
  const amounts = applyMatrix(
    symmetricInverse(modes.map((mode) => applyMatrix(modes, mode))),
    applyMatrix(modes, values),
  );
  const rigid = applyMatrix(transpose(modes), amounts);
  const straining = values.map((value, unknown) => value - rigid[unknown]);
  const unit = Math.max(...straining.map(Math.abs)) / (0.6 * reach);
  return unit > 0 ? { moves: straining.map((value) => value / unit), unit } : undefined;
}

/** The first is the one that the view opens with. */
export function presetsOf(figure: ElementFigure, physics: Physics, values: number[]): Preset[] {
  const { nodes, reach, length, corners } = figure;
  const { kind, components: m, dimension } = physics;
  const unit = kind === "elasticity" ? length : 1 / reach;
  const preset = (name: string, moveOf: (place: number[], node: number) => number[]): Preset => {
    const moves = nodes.flatMap((place, node) => [...moveOf([...place, 0, 0], node), 0, 0].slice(0, m));
    return { name, pose: { moves, unit } };
  };
  const lead = dimension === 1 ? 1 : Math.min(corners - 1, dimension === 2 ? 2 : 6);
  const amount = 0.16;
  const common = [preset("One node", (_, node) => (node === lead ? [reach, 0.6 * reach] : filled(m, 0)))];
  if (kind === "conduction") {
    common.push(
      preset("Warm all", () => [reach]),
      ...range(dimension).map((axis) => preset(`Along ${"xyz"[axis]}`, (place) => [amount * place[axis]])),
    );
  } else {
    common.push(
      preset("Stretch", ([x]) => [amount * x]),
      preset("Shift", () => [reach, reach / 2]),
    );
    if (dimension > 1) {
      common.splice(
        2,
        0,
        preset("Shear", ([x, y]) => [(amount * y) / 2, (amount * x) / 2]),
        preset("Bend", ([x, y]) => [-2 * amount * x * y, amount * (x * x - 0.25)]),
      );
      common.push(preset("Turn", ([x, y]) => [-amount * y, amount * x]));
    }
  }
  const solved = solvedPose(figure, physics, values);
  return [...common, ...(solved ? [{ name: "As solved", pose: solved }] : []), preset("At rest", () => filled(m, 0))];
}
