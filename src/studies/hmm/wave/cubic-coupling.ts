// Flux averaging with cubic coupling (Stohrer 2013, section 6.4): the flux at a point is f₁u′ + f₂u″/2 + f₃u‴/6, tested
// with φ′. The fᵢ are the corrected fluxes of Engquist, Holst and Runborg (2011). The matrix is not symmetric.
import { extent, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { counted, grouped } from "../../../base/text.ts";
import { assembleMatrix } from "../../../fem/assembly.ts";
import type { CellValues } from "../../../fem/cell-values.ts";
import type { CellType } from "../../../geometry/cells.ts";
import { frobenius, frobeniusDistance, type Matrix, matrixOf, transpose } from "../../../linalg/dense.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { polynomialFlux, type SpaceTimeBox, updatesOf } from "../../../micro/wave/polynomial-flux.ts";
import type { RunContext } from "../../study.ts";
import { LineMedium } from "../differences/line-medium.ts";
import type { Materials } from "../materials.ts";
import { firstWindow, type MicroStage, type Multiscale, sitesOf } from "./multiscale.ts";

/** Unless the case samples with a kernel of its own. */
const KERNEL = { p: 9, q: 9, eta: 16 };
const UPDATE_SECONDS = 3e-9;

/** By node, the coefficients of its basis function in powers of (x − x_q), at the point q of a straight element. */
function taylorOf({ corners }: CellType, xi: number, length: number): Matrix {
  const nodes = corners.flat();
  return nodes.map((own) =>
    nodes
      .filter((other) => other !== own)
      .reduce(
        (powers, other) =>
          [...powers, 0].map((value, k) => (value * (xi - other) + (powers[k - 1] ?? 0) / length) / (own - other)),
        [1],
      ),
  );
}

/** Adds Σ ω φ′ₐ (f₁ φ′ + f₂ φ″/2 + f₃ φ‴/6)_b to `ke`. `fluxes` has f₀ … f₃ for each of the cell's points. */
function addCubicFlux(ke: Float64Array, cell: CellValues, places: number[], length: number, fluxes: number[][]): void {
  const { nodeCount: n, dNdx, dOmega, type } = cell;
  fluxes.forEach((f, q) => {
    taylorOf(type, places[q], length).forEach((powers, b) => {
      const flux = f[1] * powers[1] + f[2] * powers[2] + f[3] * powers[3];
      for (let a = 0; a < n; a++) ke[a * n + b] += dOmega[q] * dNdx[q * n + a] * flux;
    });
  });
}

function assemble(problem: WaveProblem, fluxes: number[][]): { matrix: Float64Array; element: Matrix } {
  const { space, pattern, rule } = problem;
  let element: Matrix = [];
  let greatest = -1;
  const matrix = assembleMatrix(space, pattern, rule, (ke, { values, firstPoint }) => {
    const own = fluxes.slice(firstPoint, firstPoint + values.pointCount);
    addCubicFlux(ke, values, rule(values.type).points.flat(), sum(values.dOmega), own);
    if (Math.abs(own[0][3]) <= greatest) return;
    const { corners } = values.type;
    const order = range(corners.length).toSorted((a, b) => corners[a][0] - corners[b][0]);
    greatest = Math.abs(own[0][3]);
    element = matrixOf(order.length, order.length, (a, b) => ke[order[a] * order.length + order[b]]);
  });
  return { matrix, element };
}

export function cubicStage(materials: Materials, problem: WaveProblem): MicroStage {
  const { epsilon, sampling } = materials.document;
  const { method, frozen, reuse } = sampling;
  const { p = KERNEL.p, q = KERNEL.q, eta = KERNEL.eta, tau } = method.kind === "wave-kernel" ? method : {};
  const sites = sitesOf(materials, problem);
  const { coordinates: x, count } = sites.points;
  const media: LineMedium[] = [];
  const mediumAt = (point: number): LineMedium =>
    (media[sites.numbers[point]] ??= materials.using(sites.numbers[point], (own) => new LineMedium(own, x[point])));
  const boxAt = (point: number): SpaceTimeBox =>
    materials.using(sites.numbers[point], () =>
      mediumAt(point).boxAt({ x: x[point], epsilon, frozen }, { p, q, eta, tau }),
    );
  // The point whose micro problem each point takes.
  const leaders = range(count).map((point) =>
    reuse && !mediumAt(point).varies ? sites.numbers.indexOf(sites.numbers[point]) : point,
  );
  const solved = [...new Set(leaders)].filter((point) => !mediumAt(point).plain);

  function fluxAt(point: number): number[] {
    const medium = mediumAt(point);
    if (medium.plain) return [0, medium.frozenAt(x[point], 1)[0], 0, 0];
    const { corrected } = polynomialFlux(boxAt(point), 3);
    if (!(corrected[1] > 0))
      throw new InputError("The kernel is too narrow to give a positive flux. Raise η.", {
        path: ["sampling", "method"],
      });
    return corrected.map((value, power) => value * medium.periodOf(epsilon) ** (power - 1));
  }

  async function solve(context: RunContext): Promise<Multiscale> {
    const found = new Map<number, number[]>();
    for (const point of new Set(leaders)) {
      context.progress({ share: point / count, label: `Micro problem ${grouped(found.size + 1)}` });
      found.set(point, fluxAt(point));
    }
    const fluxes = leaders.map((point) => found.get(point)!);
    const tensors = Float64Array.from(fluxes, (f) => f[1]);
    const { matrix, element } = assemble(problem, fluxes);
    const first = firstWindow(materials, sites);
    const total = range(count).filter((point) => !mediumAt(point).plain).length;
    const share = frobeniusDistance(element, transpose(element)) / frobenius(element);
    const note = `The flux comes from ${counted(solved.length, "space-time problem")} with cubic data, whatever the case's windows.`;
    return {
      system: problem.system(matrix),
      plain: () => problem.system(problem.gradientForm(tensors)),
      tensors,
      tally: {
        values: { total, solved: solved.length, elements: first < 0 ? [] : [boxAt(first).a.length] },
        converged: true,
        warnings: [],
        notes: [note],
      },
      values: {
        asymmetry: { share, element },
        ...(first >= 0 && { window: { at: [x[first]], tensor: [[tensors[first]]] } }),
      },
    };
  }

  async function seconds(): Promise<number> {
    if (solved.length === 0) return 0;
    const box = boxAt(solved[0]);
    return 3 * solved.length * updatesOf(box, box.h, extent(box.a)[1]) * UPDATE_SECONDS;
  }
  return { seconds, solve };
}
