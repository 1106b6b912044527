// The surface of a set of voxels. A face is numbered 6 · voxel + 2 · axis, plus 1 on the voxel's upper side.
import { product, stridesOf } from "../base/arrays.ts";
import type { Skin } from "./skin.ts";

/** A box cut into equal voxels, the first axis fastest. */
export interface Grid {
  origin: readonly number[];
  size: readonly number[];
  cells: readonly number[];
}

/** What a voxel is in a picture. Each shows its faces towards those before it here, and towards the outside. */
export const VOXEL = { cutAway: 0, empty: 1, ghost: 2, solid: 3 } as const;

/** The corners of a face's two triangles, as steps along the two axes that follow its own: lower side, then upper. */
const STEPS = [
  [0, 2, 3, 0, 3, 1],
  [0, 1, 3, 0, 3, 2],
];

export function nodeShapeOf(cells: readonly number[]): number[] {
  return cells.map((count) => count + 1);
}

/** The node at a voxel's least corner. */
export function firstNodeOf(cells: readonly number[], voxel: number): number {
  const row = Math.floor(voxel / cells[0]);
  return voxel + row + Math.floor(row / cells[1]) * (cells[0] + 1);
}

/** The faces that the voxels in one state show. The search stops as soon as there are more than `limit`. */
export function exposedFaces(cells: readonly number[], states: Uint8Array, state: number, limit = Infinity): number[] {
  const [nx, ny, nz] = cells;
  const faces: number[] = [];
  for (let k = 0, voxel = 0; k < nz && faces.length <= limit; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, voxel++) {
        if (states[voxel] !== state) continue;
        if (i === 0 || states[voxel - 1] < state) faces.push(6 * voxel);
        if (i === nx - 1 || states[voxel + 1] < state) faces.push(6 * voxel + 1);
        if (j === 0 || states[voxel - nx] < state) faces.push(6 * voxel + 2);
        if (j === ny - 1 || states[voxel + nx] < state) faces.push(6 * voxel + 3);
        if (k === 0 || states[voxel - nx * ny] < state) faces.push(6 * voxel + 4);
        if (k === nz - 1 || states[voxel + nx * ny] < state) faces.push(6 * voxel + 5);
      }
    }
  }
  return faces;
}

/** The faces of solid voxels in three planes of nodes, one across each axis. They are those of the layer below a plane. */
export function sliceFaces(cells: readonly number[], states: Uint8Array, planes: readonly number[]): number[] {
  const strides = stridesOf(cells);
  const faces: number[] = [];
  planes.forEach((plane, axis) => {
    const [across, up] = [(axis + 1) % 3, (axis + 2) % 3];
    for (let b = 0; b < cells[up]; b++) {
      for (let a = 0; a < cells[across]; a++) {
        const voxel = Math.max(0, plane - 1) * strides[axis] + a * strides[across] + b * strides[up];
        if (states[voxel] === VOXEL.solid) faces.push(6 * voxel + 2 * axis + Number(plane > 0));
      }
    }
  });
  return faces;
}

/** A copy of the states without the voxels that lie beyond all three planes of nodes. */
export function withoutCorner(
  [nx, ny, nz]: readonly number[],
  states: Uint8Array,
  planes: readonly number[],
): Uint8Array {
  const left = states.slice();
  for (let k = planes[2]; k < nz; k++) {
    for (let row = k * ny + planes[1]; row < (k + 1) * ny; row++)
      left.fill(VOXEL.cutAway, row * nx + planes[0], (row + 1) * nx);
  }
  return left;
}

/** The node at each corner of the faces' triangles, six to a face. */
export function faceNodes(cells: readonly number[], faces: readonly number[]): Int32Array {
  const strides = stridesOf(nodeShapeOf(cells));
  const nodes = new Int32Array(6 * faces.length);
  faces.forEach((face, index) => {
    const axis = (face % 6) >> 1;
    const first = firstNodeOf(cells, Math.floor(face / 6)) + (face & 1) * strides[axis];
    for (let corner = 0; corner < 6; corner++) {
      const step = STEPS[face & 1][corner];
      nodes[6 * index + corner] = first + (step & 1) * strides[(axis + 1) % 3] + (step >> 1) * strides[(axis + 2) % 3];
    }
  });
  return nodes;
}

/** Writes where a node is at `points[at]`; `shifts`, if given, has three numbers per node. */
export function placeNode(
  points: Float32Array,
  at: number,
  grid: Grid,
  node: number,
  shifts?: ArrayLike<number>,
): void {
  for (let axis = 0, rest = node; axis < 3; axis++) {
    const index = rest % (grid.cells[axis] + 1);
    rest = (rest - index) / (grid.cells[axis] + 1);
    points[at + axis] =
      grid.origin[axis] + (index * grid.size[axis]) / grid.cells[axis] + (shifts ? shifts[3 * node + axis] : 0);
  }
}

/** `nodes` are the faces' own. The normals stay along the axes when the nodes are shifted. */
export function voxelSkin(grid: Grid, faces: readonly number[], nodes: Int32Array, shifts?: ArrayLike<number>): Skin {
  const [points, normals] = [new Float32Array(3 * nodes.length), new Float32Array(3 * nodes.length)];
  for (let corner = 0; corner < nodes.length; corner++) {
    const side = faces[Math.floor(corner / 6)] % 6;
    placeNode(points, 3 * corner, grid, nodes[corner], shifts);
    normals[3 * corner + (side >> 1)] = side & 1 ? 1 : -1;
  }
  return { points, normals };
}

/** The entries of a block of this shape at the listed indices along each axis. */
export function gathered<Values extends Uint8Array | Float32Array>(
  values: Values,
  [nx, ny]: readonly number[],
  [columns, rows, layers]: readonly Int32Array[],
  components = 1,
): Values {
  const Kind = values.constructor as new (length: number) => Values;
  const taken = new Kind(components * columns.length * rows.length * layers.length);
  let at = 0;
  for (const k of layers) {
    for (const j of rows) {
      for (let i = 0; i < columns.length; i++) {
        for (let c = 0; c < components; c++) taken[at++] = values[((k * ny + j) * nx + columns[i]) * components + c];
      }
    }
  }
  return taken;
}

/** The counts divided by the least whole number that leaves at most about `limit` voxels. */
export function atMost(cells: readonly number[], limit: number): number[] {
  for (let stride = 1; ; stride++) {
    const fewer = cells.map((count) => Math.ceil(count / stride));
    if (product(fewer) <= Math.max(1, limit)) return fewer;
  }
}
