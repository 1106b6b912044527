// The transfer matrices of all windows of one macro element, in a form that a view can combine as the nodes move.
import { isWhole, product, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { grouped } from "../../../base/text.ts";
import { Space } from "../../../fem/space.ts";
import { countOf, type Mesh, nodeCountOf } from "../../../geometry/mesh.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import { type Matrix, weightedSum } from "../../../linalg/dense.ts";
import { SaddlePoint } from "../../../micro/constrained/saddle-point.ts";
import { transferMatrix } from "../../../micro/constrained/transfer.ts";
import { isNodalCoupling, nodesOfWindow, windowProblem } from "../../../micro/constrained/window-problem.ts";
import { forEachPoint, type MeshProblem } from "../../../micro/mesh/mesh-system.ts";
import type { MacroElement } from "../../study.ts";
import { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { gaussPointsOf, meshOfElement } from "./gauss-points.ts";
import { knowsStressAcross, poissonOf } from "./window-state.ts";

/** Micro elements of all windows together that can be redrawn at every move of the pointer, by dimension. */
const LIVE_ELEMENTS = [1024, 4 * 64 ** 2, 8 * 10 ** 3];
/** With fewer along a side, to have more matters more than to keep the interfaces in place. */
const FEW_ELEMENTS = 12;
/** Numbers in all columns together. A mesh that was given cannot be coarsened to fit. */
const MAX_ENTRIES = 4e7;

export interface WindowResponse {
  at: number[];
  /** The macro shape functions there. */
  shapes: number[];
  /** Within (0, size), in periods. */
  mesh: Mesh;
  size: readonly number[];
  /** The first entry of each micro element's tensor, to show the medium by. */
  moduli: Float32Array;
  /** T without its constant part: by macro unknown, then micro node and component. */
  columns: Float32Array[];
  /** By macro unknown, then micro element and row. σ₃₃ is a further row where it is known. */
  stresses: Float32Array[];
}

export interface ElementResponse {
  element: MacroElement;
  windows: WindowResponse[];
  /** Σ ω TᵀK T / |K_δ|, with the part's thickness. */
  matrix: Matrix;
  /** The elements per side of a window, if those are fewer than the case's. */
  coarsened?: number;
}

function elementStresses(problem: MeshProblem, columns: Float64Array[], across: boolean): Float32Array[] {
  const { cell, kinematics, laws, lawAt } = problem;
  const { size } = kinematics;
  const rows = size + Number(across);
  const means = columns.map(() => new Float32Array(countOf(cell.mesh.cells) * rows));
  forEachPoint(problem, new Space(cell.mesh, kinematics), columns, ({ index, values, firstPoint }, q, _, stresses) => {
    const share = values.dOmega[q] / sum(values.dOmega);
    const poisson = poissonOf(laws, lawAt(index, firstPoint + q) * size ** 2);
    for (let j = 0; j < columns.length; j++) {
      for (let row = 0; row < size; row++) means[j][index * rows + row] += share * stresses[j][row];
      if (across) means[j][index * rows + size] += share * poisson * (stresses[j][0] + stresses[j][1]);
    }
  });
  return means;
}

function firstModuli({ cell: { mesh }, kinematics, rule, laws, lawAt }: MeshProblem): Float32Array {
  const moduli = new Float32Array(countOf(mesh.cells));
  new Space(mesh, kinematics).forEachCell(rule, ({ index, firstPoint }) => {
    moduli[index] = laws[lawAt(index, firstPoint) * kinematics.size ** 2];
  });
  return moduli;
}

/** Fewer elements per side, if the windows' own are too many. A whole fraction of them keeps interfaces in place. */
function liveElements(materials: Materials, number: number, points: readonly { at: number[] }[]): number | undefined {
  const { model, document } = materials.get(number);
  const open = model!.open(points[0].at);
  if ("problem" in open && document.micro.kind === "mesh") return undefined;
  const { elements } = model!.forecast(points[0].at);
  const { dimension } = document;
  // Elements of a higher degree count by their nodes.
  const weight = Math.max(1, Math.round(nodesOfWindow(open) / product(elements.map((count) => count + 1))));
  const most = Math.max(
    2,
    Math.floor((LIVE_ELEMENTS[dimension - 1] / (points.length * weight)) ** (1 / dimension) + 1e-6),
  );
  const finest = Math.max(...elements);
  if (finest <= most) return undefined;
  const fraction = Math.ceil(finest / Math.ceil(finest / most));
  const perSide = fraction >= FEW_ELEMENTS ? fraction : most;
  // A periodic window of whole periods is meshed for one of them only, but its elements are counted over all.
  return "problem" in open && !open.problem.grid ? Math.round(perSide * document.sampling.size) : perSide;
}

/** `number` is that of the element's material. */
export function elementResponse(
  document: HmmCase,
  number: number,
  element: MacroElement,
  arena: Arena,
): ElementResponse {
  const coupling = document.sampling.method.kind;
  if (!isNodalCoupling(coupling)) throw new InputError("The transfer matrix is for periodic and Dirichlet coupling.");
  if (document.macro.solver === "nonconforming" || document.sampling.model === "nonconforming")
    throw new InputError("The transfer matrix maps nodal values, which nonconforming elements do not have.");
  const own = new Materials(document, arena);
  if (!own.get(number).model) throw new InputError("This element is of a plain material, so it has no windows.");
  const points = gaussPointsOf(meshOfElement(element));
  const coarsened = liveElements(own, number, points);
  const { sampling } = document;
  // A 3D window is seen on a cut through its middle. One of whole periods may as well show the cell as it was drawn.
  const repeats = own.get(number).medium.dependence.every((along) => along.repeats);
  const centred = document.dimension === 3 && coupling === "periodic" && isWhole(sampling.size) && repeats;
  const materials = own.with({
    sampling: { ...sampling, elements: coarsened ?? sampling.elements, aligned: sampling.aligned || centred },
  });
  const { model, medium } = materials.get(number);
  const { components, size, dimension } = medium.physics;
  const keys = points.map(({ at }) => model!.keyAt(at));
  const windows: WindowResponse[] = [];
  const energies: Matrix[] = [];
  // Windows with equal keys may be shifted against each other, but one picture for all shows the response best.
  for (const key of new Set(keys)) {
    const problem = windowProblem(model!.open(points[keys.indexOf(key)].at));
    const { mesh, period } = problem.cell;
    const perColumn = nodeCountOf(mesh) * components + countOf(mesh.cells) * size;
    if (perColumn * element.nodes.length * components * points.length > MAX_ENTRIES)
      throw new InputError(`Windows of ${grouped(nodeCountOf(mesh))} nodes are too large to follow the pointer.`);
    const moduli = firstModuli(problem);
    withArena((scratch) => {
      const system = new SaddlePoint(scratch, problem, coupling);
      for (const index of range(points.length).filter((point) => keys[point] === key)) {
        const { at, shapes, slopes } = points[index];
        const transfer = transferMatrix(system, slopes, document.routes?.linearisation ?? "gradient");
        if (!(transfer.residual < 1e-5))
          throw new InputError("The contrast of this cell is so high that rounding spoils its transfer matrix.");
        const stresses = elementStresses(problem, transfer.columns, knowsStressAcross(medium));
        const columns = transfer.columns.map((column) => Float32Array.from(column));
        windows[index] = { at, shapes, mesh, size: period, moduli, columns, stresses };
        energies[index] = transfer.energies;
      }
    });
  }
  const thickness = dimension === 2 ? (document.macro.thickness ?? 1) : 1;
  const matrix = weightedSum(
    energies,
    points.map(({ weight }) => weight * thickness),
  );
  return { element, windows, matrix, coarsened };
}
