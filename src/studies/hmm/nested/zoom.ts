// The chain of cells under one point: the first, then the finer one at a picked place of each.
import { isWhole, stridesOf } from "../../../base/arrays.ts";
import { Locator } from "../../../fem/locate.ts";
import { countOf, nodeAt, nodeCountOf } from "../../../geometry/mesh.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { inner, type Matrix, matrixOf } from "../../../linalg/dense.ts";
import { windowProblem } from "../../../micro/constrained/window-problem.ts";
import type { MeshProblem } from "../../../micro/mesh/mesh-system.ts";
import { fluctuationOf } from "../../../micro/mesh/solve-mesh.ts";
import type { Cell } from "../../../micro/nested/cell.ts";
import type { Filling, Points, Site } from "../../../micro/nested/filling.ts";
import { levelRule } from "../../../micro/nested/grid.ts";
import { NestedMedium } from "../../../micro/nested/medium.ts";
import type { OpenBox } from "../../../micro/model.ts";
import { WindowModel } from "../../../micro/window/window-model.ts";
import type { Memo } from "../../memo.ts";
import type { Case } from "../../registry.ts";
import { type Result, resultOf } from "../../result.ts";
import type { Focus } from "../../study.ts";
import { meshOfCase } from "../macro-run.ts";
import { Materials } from "../materials.ts";
import { type Cost, costOf } from "./cost.ts";
import { type FirstLevel, unitCellOf } from "./first-level.ts";
import { type Pictures, picturesOf, type Samples } from "./level-view.ts";

/** Where a level is opened until the user picks a place, in shares of its picture. */
const USUAL_PICK = [0.3, 0.62];

export interface LevelView extends Pictures {
  name: string;
  /** Along each axis; none for a mesh of the cell's own. */
  counts?: readonly number[];
  tensor: Matrix;
  /** Per pixel, 1 if a finer cell lies under it. */
  opens: Uint8Array;
  /** Absent on the finest level. `share` is where the picked quadrature point lies in the picture. */
  picked?: { element: number; share: number[]; opens: boolean };
}

export interface ZoomValues {
  cost: Cost;
  /** Empty where the material is not nested. */
  views?: LevelView[];
}

/** A solved cell, with what lies under each of its samples. */
interface Opened {
  view: Omit<LevelView, "opens">;
  sides: readonly number[];
  samples: Samples;
  filling: Filling;
  points: Points;
  branches: Int32Array;
}

function firstLevelAt(document: Case, at: number[] | undefined, arena: Arena): FirstLevel | undefined {
  if (document.study !== "hmm") return unitCellOf(document);
  const materials = new Materials(document, arena);
  const mesh = document.materials?.length ? meshOfCase(document) : undefined;
  const material = mesh ? materials.ofCells(mesh)[new Locator(mesh).locate(at!)?.cell ?? 0] : 0;
  const { medium, model } = materials.get(material);
  if (!(medium instanceof NestedMedium) || !model) return undefined;
  const { sampling } = document;
  // Such a window of a drawing is the drawn cell, shifted. It is shown as it was drawn.
  const whole = sampling.method.kind === "periodic" && isWhole(sampling.size) && sampling.frozen;
  const aligned = sampling.aligned || (whole && medium.pixelated && !medium.filling.repeats.includes(false));
  return { medium, sampling: { ...sampling, aligned }, epsilon: document.epsilon, material, count: 1, centres: [at!] };
}

/** A corrector of the grid at the nodes of its solid's mesh. */
function correctorOn(
  { cell: { mesh }, kinematics }: MeshProblem,
  { operator, solution }: OpenBox,
  load: number,
): Float64Array {
  const { components: m } = kinematics;
  const strides = stridesOf(operator.box.cells.map((count) => count + 1));
  const onGrid = solution.correctors()[load];
  return new Float64Array(nodeCountOf(mesh) * m).map((_, at) => {
    const place = nodeAt(mesh, Math.floor(at / m)).map((x, axis) => Math.round(x / operator.spacing[axis]));
    return onGrid[inner(place, strides) * m + (at % m)];
  });
}

function openFirst(level: FirstLevel, strain: number[], tolerance: number, arena: Arena): Opened {
  const { medium, sampling, epsilon } = level;
  const { filling } = medium;
  const [at] = level.centres;
  const open = medium.nest.model(arena, sampling, epsilon, tolerance).open(at);
  const problem = windowProblem(open);
  const corrector =
    "problem" in open
      ? fluctuationOf(problem, open.solution, open.coupling, strain)
      : correctorOn(problem, open, strain.indexOf(1));
  const { samples, ...pictures } = picturesOf(problem, corrector, false);
  const { box, slow } = new WindowModel(arena, medium, sampling, epsilon, tolerance).windowAt(at);
  const y = samples.places.map((along, axis) => along.map((place) => box.origin[axis] + place));
  const x = samples.places.map((along, axis) =>
    along.map((place) => at[axis] + slow.slope * (place - box.size[axis] / 2)),
  );
  const points = { count: y[0].length, variables: [x, y], scale: 1 };
  const fitted = "problem" in open && medium.meshable && open.problem;
  const branches = fitted
    ? samples.elements.map((element) =>
        filling.branches.findIndex(({ phase }) => phase === fitted.phaseOf[fitted.cell.mesh.regions[element]]),
      )
    : filling.branchesAt(points);
  const view = {
    ...pictures,
    name: "The first cell",
    counts: fitted ? undefined : box.cells,
    tensor: open.solution.tensor,
  };
  return { view, sides: problem.cell.period, samples, filling, points, branches };
}

function openFiner(cell: Cell, site: Site, load: number, arena: Arena): Opened {
  const { grid, plan, filling } = cell;
  const { physics } = cell.context;
  const { tensor, points, system, tensors } = cell.solve(arena, site);
  const scale = Math.abs(site.scale);
  const mesh = grid.mesh();
  const problem: MeshProblem = {
    cell: { mesh: { ...mesh, regions: new Int32Array(countOf(mesh.cells)) }, period: grid.sides, gap: 0, warnings: [] },
    kinematics: physics,
    rule: levelRule,
    laws: tensors.map((entry) => scale * entry),
    lawAt: (_, point) => point,
  };
  const floats = plan.settings.coupling === "periodic";
  const { samples, ...pictures } = picturesOf(problem, system.correctorOn(mesh, load), floats);
  const rows = matrixOf(physics.size, physics.size, (i, j) => scale * tensor[i * physics.size + j]);
  const view = { ...pictures, name: plan.name, counts: grid.cells, tensor: rows };
  return { view, sides: grid.sides, samples, filling, points, branches: filling.branchesAt(points) };
}

/** The sample under a place of the picture. Without a place, the nearest to the usual one that has a finer cell. */
function sampleAt({ view: { width, height }, samples }: Opened, opens: Uint8Array, pick: number[] | undefined): number {
  const [column, row] = [width, height].map((count, axis) =>
    Math.min(count - 1, Math.max(0, Math.floor((pick ?? USUAL_PICK)[axis] * count))),
  );
  if (pick && samples.ofPixels[row * width + column] >= 0) return samples.ofPixels[row * width + column];
  let [nearest, least] = [-1, Infinity];
  opens.forEach((isOpen, pixel) => {
    const squared = ((pixel % width) - column) ** 2 + (Math.floor(pixel / width) - row) ** 2;
    if (isOpen && squared < least) [nearest, least] = [pixel, squared];
  });
  return samples.ofPixels[nearest] ?? -1;
}

function viewsFrom(opened: Opened, picks: readonly (number[] | undefined)[], load: number, arena: Arena): LevelView[] {
  const { view, sides, samples, filling, points, branches } = opened;
  const opens = Uint8Array.from(samples.ofPixels, (sample) => Number(branches[sample] >= 0));
  const sample = filling.branches.length > 0 ? sampleAt(opened, opens, picks[0]) : -1;
  if (sample < 0) return [{ ...view, opens }];
  const branch = filling.branches[branches[sample]];
  const share = [0, 1].map((axis) => (axis < sides.length ? samples.places[axis][sample] / sides[axis] : 0.5));
  const own = { ...view, opens, picked: { element: samples.elements[sample], share, opens: branch !== undefined } };
  if (!branch) return [own];
  const finer = openFiner(branch.cell, filling.siteAt(points, sample), load, arena);
  return [own, ...viewsFrom(finer, picks.slice(1), load, arena)];
}

/** The thread remembers the cost and the first cell, so that a click solves only what lies under it. */
export function inspect(document: Case, { at, strain, nested }: Focus, arena: Arena, memo: Memo): Result<ZoomValues> {
  memo.about(JSON.stringify(["nested", document]));
  const cost = memo.value("cost", () => costOf(document));
  if (!nested!.picks) return resultOf({ cost });
  const key = `${at} ${strain}`;
  let first = memo.recall<{ key: string; opened?: Opened }>("first");
  if (first?.key !== key) {
    const level = firstLevelAt(document, at, arena);
    first = memo.remember("first", { key, opened: level && openFirst(level, strain, document.tolerance, arena) });
  }
  return resultOf({
    cost,
    views: first.opened ? viewsFrom(first.opened, nested!.picks, strain.indexOf(1), arena) : [],
  });
}
