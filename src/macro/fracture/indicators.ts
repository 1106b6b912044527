// The two error indicators of adaptive fracture on P1 triangles (Akbari Rahimabadi, Kerfriden and Bordas, eqs. 90-109).
import { range, sum } from "../../base/arrays.ts";
import { countOf, type Mesh, nodeCountOf } from "../../geometry/mesh.ts";

/** By triangle, a number for its material. No mean is taken across two groups, and a negative group is left out. */
export type Groups = ArrayLike<number>;

export interface DiscretisationError {
  /** e_K by triangle; 0 for one that is left out. */
  errors: Float64Array;
  /** η = ‖e‖ / √(‖u‖² + ‖e‖²). */
  relative: number;
  /** √((‖u‖² + ‖e‖²) / M): a triangle may have η̄ times this. */
  share: number;
}

/** Of ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y. */
const GRADIENT = 4;
const VOIGT = 3;

/** Writes ∂N/∂x and ∂N/∂y of the three corners, and returns the area. */
function writeSlopes({ coordinates: xy, cells: { nodes } }: Mesh, cell: number, slopes: Float64Array): number {
  for (let a = 0; a < 3; a++) {
    const next = 2 * nodes[3 * cell + ((a + 1) % 3)];
    const previous = 2 * nodes[3 * cell + ((a + 2) % 3)];
    slopes[2 * a] = xy[next + 1] - xy[previous + 1];
    slopes[2 * a + 1] = xy[previous] - xy[next];
  }
  const twiceArea = slopes[0] * slopes[3] - slopes[1] * slopes[2];
  for (let at = 0; at < 6; at++) slopes[at] /= twiceArea;
  return twiceArea / 2;
}

/** Four numbers per triangle, from two per node. */
function gradientsOf(mesh: Mesh, displacements: ArrayLike<number>): Float64Array {
  const count = countOf(mesh.cells);
  const gradients = new Float64Array(GRADIENT * count);
  const slopes = new Float64Array(6);
  for (let cell = 0; cell < count; cell++) {
    writeSlopes(mesh, cell, slopes);
    for (let a = 0; a < 3; a++) {
      const node = mesh.cells.nodes[3 * cell + a];
      for (let k = 0; k < GRADIENT; k++)
        gradients[GRADIENT * cell + k] += displacements[2 * node + (k >> 1)] * slopes[2 * a + (k & 1)];
    }
  }
  return gradients;
}

/** (ε11, ε22, γ12) of each triangle. */
export function strainsOf(mesh: Mesh, displacements: ArrayLike<number>): Float64Array {
  const gradients = gradientsOf(mesh, displacements);
  const strains = new Float64Array(VOIGT * countOf(mesh.cells));
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    strains[VOIGT * cell] = gradients[GRADIENT * cell];
    strains[VOIGT * cell + 1] = gradients[GRADIENT * cell + 3];
    strains[VOIGT * cell + 2] = gradients[GRADIENT * cell + 1] + gradients[GRADIENT * cell + 2];
  }
  return strains;
}

function cellsByGroup(mesh: Mesh, groups?: Groups): number[][] {
  const lists = new Map<number, number[]>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const group = groups?.[cell] ?? 0;
    if (group < 0) continue;
    if (!lists.has(group)) lists.set(group, []);
    lists.get(group)!.push(cell);
  }
  return [...lists.values()];
}

/** At each node, the unweighted mean of the values of those `cells` that meet there. */
function nodalMeans(mesh: Mesh, cells: readonly number[], values: ArrayLike<number>, width: number): Float64Array {
  const means = new Float64Array(width * nodeCountOf(mesh));
  const counts = new Int32Array(nodeCountOf(mesh));
  for (const cell of cells) {
    for (let a = 0; a < 3; a++) {
      const node = mesh.cells.nodes[3 * cell + a];
      counts[node]++;
      for (let k = 0; k < width; k++) means[width * node + k] += values[width * cell + k];
    }
  }
  for (let at = 0; at < means.length; at++) means[at] /= Math.max(1, counts[Math.floor(at / width)]);
  return means;
}

/** The estimate of Zienkiewicz and Zhu, from each triangle's strain and stress in Voigt order. */
export function discretisationError(
  mesh: Mesh,
  strains: ArrayLike<number>,
  stresses: ArrayLike<number>,
  groups?: Groups,
): DiscretisationError {
  const { nodes } = mesh.cells;
  const squares = new Float64Array(countOf(mesh.cells));
  const slopes = new Float64Array(6);
  let energy = 0;
  let count = 0;
  for (const cells of cellsByGroup(mesh, groups)) {
    const nodalStrains = nodalMeans(mesh, cells, strains, VOIGT);
    const nodalStresses = nodalMeans(mesh, cells, stresses, VOIGT);
    count += cells.length;
    for (const cell of cells) {
      const weight = writeSlopes(mesh, cell, slopes) / 3;
      // The midpoints of the sides integrate a quadratic exactly.
      for (let side = 0; side < 3; side++) {
        const from = VOIGT * nodes[3 * cell + side];
        const to = VOIGT * nodes[3 * cell + ((side + 1) % 3)];
        for (let k = 0; k < VOIGT; k++) {
          const strain = (nodalStrains[from + k] + nodalStrains[to + k]) / 2;
          const stress = (nodalStresses[from + k] + nodalStresses[to + k]) / 2;
          squares[cell] += weight * (stress - stresses[VOIGT * cell + k]) * (strain - strains[VOIGT * cell + k]);
          energy += weight * stress * strain;
        }
      }
      // A softening material can make the product negative.
      squares[cell] = Math.max(0, squares[cell]);
    }
  }
  const total = Math.max(0, energy) + sum(squares);
  return {
    errors: squares.map(Math.sqrt),
    relative: total > 0 ? Math.sqrt(sum(squares) / total) : 0,
    share: count > 0 ? Math.sqrt(total / count) : 0,
  };
}

/** The triangles with more than their share of the error `allowed` (η̄); none while the whole is within it. */
export function markedTriangles({ errors, relative, share }: DiscretisationError, allowed: number): number[] {
  return relative > allowed ? range(errors.length).filter((cell) => errors[cell] > allowed * share) : [];
}

/** By triangle, the norm of the recovered ∇∇u. Times the cell's size, it is the homogenization indicator e_h. */
export function secondGradients(mesh: Mesh, displacements: ArrayLike<number>, groups?: Groups): Float64Array {
  const gradients = gradientsOf(mesh, displacements);
  const norms = new Float64Array(countOf(mesh.cells));
  const slopes = new Float64Array(6);
  for (const cells of cellsByGroup(mesh, groups)) {
    const means = nodalMeans(mesh, cells, gradients, GRADIENT);
    for (const cell of cells) {
      writeSlopes(mesh, cell, slopes);
      let square = 0;
      for (let k = 0; k < GRADIENT; k++) {
        for (let axis = 0; axis < 2; axis++) {
          let slope = 0;
          for (let a = 0; a < 3; a++)
            slope += means[GRADIENT * mesh.cells.nodes[3 * cell + a] + k] * slopes[2 * a + axis];
          square += slope ** 2;
        }
      }
      norms[cell] = Math.sqrt(square);
    }
  }
  return norms;
}
