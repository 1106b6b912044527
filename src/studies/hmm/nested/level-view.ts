// One solved cell as pictures: its coefficient and its corrector on pixels, and the quadrature point under each pixel.
import { filled, product, range } from "../../../base/arrays.ts";
import { Space } from "../../../fem/space.ts";
import { countOf } from "../../../geometry/mesh.ts";
import { type PointGrid, scanMesh } from "../../../geometry/scan.ts";
import { type Matrix, matrixOf } from "../../../linalg/dense.ts";
import type { MeshProblem } from "../../../micro/mesh/mesh-system.ts";

const PIXELS = 384;
/** A 3D cell is cut at this share of its depth, which lies on no face of a coarse mesh. */
const SECTION = 0.53;

/** Pixels run from the lower left corner. A 1D cell has one row, and a 3D one is a section. */
export interface Pictures {
  width: number;
  height: number;
  /** The element of each pixel, or −1 in a void. */
  elements: Int32Array;
  /** The mean of the tensor's first d diagonal entries. */
  coefficient: Float32Array;
  /** For elasticity, its length. */
  corrector: Float32Array;
  /** The arithmetic mean of the tensors in the cell. */
  mean: Matrix;
}

/** Where the material is taken: at each quadrature point, or once in an element in which it is constant. */
export interface Samples {
  /** From the cell's corner, one array per axis. */
  places: Float64Array[];
  elements: Int32Array;
  /** The sample nearest to each pixel in its element, or −1. */
  ofPixels: Int32Array;
}

function pixelGrid(sides: readonly number[]): PointGrid {
  const longest = Math.max(...sides.slice(0, 2));
  const counts = sides.map((side, axis) => (axis < 2 ? Math.max(16, Math.round((PIXELS * side) / longest)) : 1));
  const step = sides.map((side, axis) => side / counts[axis]);
  return { counts, step, start: step.map((length, axis) => length * (axis < 2 ? 0.5 : SECTION)) };
}

/** `corrector` runs by node, then component. It is shown about its mean if it `floats`. */
export function picturesOf(
  problem: MeshProblem,
  corrector: Float64Array,
  floats: boolean,
): Pictures & { samples: Samples } {
  const { cell, kinematics, rule, laws, lawAt } = problem;
  const { dimension: d, size, components: m } = kinematics;
  const places = range(d).map((): number[] => []);
  const [elements, numbers]: number[][] = [[], []];
  const starts = new Int32Array(countOf(cell.mesh.cells) + 1);
  const total = new Float64Array(size * size);
  const centre = filled(m, 0);
  let solid = 0;
  new Space(cell.mesh, kinematics).forEachCell(rule, ({ index, firstPoint, unknowns, values }) => {
    const { x, dOmega, N, pointCount, nodeCount } = values;
    const constant = lawAt(index, firstPoint) === lawAt(index, firstPoint + pointCount - 1);
    for (let q = 0; q < pointCount; q++) {
      const law = lawAt(index, firstPoint + q);
      solid += dOmega[q];
      for (let entry = 0; entry < total.length; entry++) total[entry] += dOmega[q] * laws[law * total.length + entry];
      for (let i = 0; floats && i < unknowns.length; i++)
        centre[i % m] += dOmega[q] * N[q * nodeCount + Math.floor(i / m)] * corrector[unknowns[i]];
      if (!constant || q === 0) {
        for (const along of places) along.push(0);
        elements.push(index);
        numbers.push(law);
      }
      places.forEach((along, axis) => (along[along.length - 1] += x[q * d + axis] / (constant ? pointCount : 1)));
    }
    starts[index + 1] = elements.length;
  });

  const grid = pixelGrid(cell.period);
  const [width, height = 1] = grid.counts;
  const ofPixels = new Int32Array(width * height).fill(-1);
  const [coefficient, field] = [0, 1].map(() => new Float32Array(width * height).fill(NaN));
  scanMesh(cell.mesh, grid, (pixel, element, nodes, weights) => {
    for (let sample = starts[element], least = Infinity; sample < starts[element + 1]; sample++) {
      let squared = 0;
      for (let axis = 0; axis < d; axis++) {
        const index = axis === 0 ? pixel % width : axis === 1 ? Math.floor(pixel / width) : 0;
        squared += (grid.start[axis] + index * grid.step[axis] - places[axis][sample]) ** 2;
      }
      if (squared < least) [least, ofPixels[pixel]] = [squared, sample];
    }
    let trace = 0;
    for (let i = 0; i < d; i++) trace += laws[numbers[ofPixels[pixel]] * size * size + i * (size + 1)];
    if (trace === 0) {
      ofPixels[pixel] = -1;
      return;
    }
    let [value, squared] = [0, 0];
    for (let c = 0; c < m; c++) {
      value = -centre[c] / solid;
      for (let a = 0; a < nodes.length; a++) value += weights[a] * corrector[nodes[a] * m + c];
      squared += value * value;
    }
    coefficient[pixel] = trace / d;
    field[pixel] = m === 1 ? value : Math.sqrt(squared);
  });
  return {
    width,
    height,
    elements: ofPixels.map((sample) => elements[sample] ?? -1),
    coefficient,
    corrector: field,
    mean: matrixOf(size, size, (i, j) => total[i * size + j] / product(cell.period)),
    samples: {
      places: places.map((along) => Float64Array.from(along)),
      elements: Int32Array.from(elements),
      ofPixels,
    },
  };
}
