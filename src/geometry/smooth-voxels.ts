// Takes the steps out of the interfaces of a voxel image. No node leaves its half voxel, so thin walls survive.
import { clamp, product, stridesOf } from "../base/arrays.ts";
import type { Skin } from "./skin.ts";
import { faceNodes, firstNodeOf, type Grid, nodeShapeOf, VOXEL, voxelSkin } from "./voxel-skin.ts";

/** A step towards the neighbours and then one back smooth with little shrinking (after Taubin 1995). */
const STEP_PAIR = [0.7, -0.66];
const STEP_PAIRS = 12;
const NORMAL_PASSES = 14;

/** Per node, bit 2 · axis (+ 1 upwards) is set if its edge that way lies in an interface. */
function interfaceEdges(cells: readonly number[], labels: Uint8Array): Uint8Array {
  const [voxelStrides, strides] = [cells, nodeShapeOf(cells)].map(stridesOf);
  const edges = new Uint8Array(product(nodeShapeOf(cells)));
  const join = (node: number, axis: number): void => {
    edges[node] |= 2 << (2 * axis);
    edges[node + strides[axis]] |= 1 << (2 * axis);
  };
  for (let axis = 0; axis < 3; axis++) {
    const [across, up, step] = [(axis + 1) % 3, (axis + 2) % 3, voxelStrides[axis]];
    for (let voxel = step; voxel < labels.length; voxel++) {
      if (labels[voxel] === labels[voxel - step] || Math.floor(voxel / step) % cells[axis] === 0) continue;
      const node = firstNodeOf(cells, voxel);
      join(node, across);
      join(node, up);
      join(node + strides[up], across);
      join(node + strides[across], up);
    }
  }
  return edges;
}

/** The nodes of the interfaces, and in `edges` what each follows: on a side of the box, only its neighbours there. */
function movingNodes(cells: readonly number[], edges: Uint8Array): number[] {
  const strides = stridesOf(nodeShapeOf(cells));
  const nodes: number[] = [];
  for (let node = 0; node < edges.length; node++) {
    for (let axis = 0; axis < 3 && edges[node] > 0; axis++) {
      if ((Math.floor(node / strides[axis]) % (cells[axis] + 1)) % cells[axis] === 0) edges[node] &= ~(3 << (2 * axis));
    }
    if (edges[node] > 0) nodes.push(node);
  }
  return nodes;
}

/** How far each node moves along each axis. Nothing if the interfaces have more than `limit` nodes. */
export function smoothingShifts({ cells, size }: Grid, labels: Uint8Array, limit = Infinity): Float32Array | undefined {
  const strides = stridesOf(nodeShapeOf(cells));
  const edges = interfaceEdges(cells, labels);
  const nodes = movingNodes(cells, edges);
  if (nodes.length > limit) return undefined;
  const shifts = new Float32Array(3 * edges.length);
  const pulls = new Float32Array(3 * nodes.length);
  for (let pass = 0; pass < 2 * STEP_PAIRS; pass++) {
    pulls.fill(0);
    for (let k = 0; k < nodes.length; k++) {
      let count = 0;
      for (let way = 0; way < 6; way++) {
        if (!(edges[nodes[k]] & (1 << way))) continue;
        const sign = way & 1 ? 1 : -1;
        const other = 3 * (nodes[k] + sign * strides[way >> 1]);
        for (let c = 0; c < 3; c++) pulls[3 * k + c] += shifts[other + c];
        pulls[3 * k + (way >> 1)] += sign;
        count++;
      }
      for (let c = 0; c < 3; c++) pulls[3 * k + c] = pulls[3 * k + c] / count - shifts[3 * nodes[k] + c];
    }
    for (let k = 0; k < nodes.length; k++) {
      for (let c = 0, at = 3 * nodes[k]; c < 3; c++, at++)
        shifts[at] = clamp(shifts[at] + STEP_PAIR[pass & 1] * pulls[3 * k + c], -0.5, 0.5);
    }
  }
  for (const node of nodes) for (let c = 0; c < 3; c++) shifts[3 * node + c] *= size[c] / cells[c];
  return shifts;
}

/** Whether a face lies on a side of the box or of what is cut away. */
function isSawn(cells: readonly number[], strides: readonly number[], states: Uint8Array, face: number): boolean {
  const voxel = Math.floor(face / 6);
  const axis = (face % 6) >> 1;
  const sign = face & 1 ? 1 : -1;
  const index = (Math.floor(voxel / strides[axis]) % cells[axis]) + sign;
  return index < 0 || index === cells[axis] || states[voxel + sign * strides[axis]] === VOXEL.cutAway;
}

/** Spreads the normals of the faces that start at these corners over their neighbours. */
function blendNormals({ normals }: Skin, starts: readonly number[], nodes: Int32Array, nodeCount: number): void {
  const slots = new Int32Array(nodeCount);
  let used = 0;
  for (const start of starts) for (let at = start; at < start + 6; at++) slots[nodes[at]] ||= 3 * ++used;
  const byNode = new Float32Array(3 * used + 3);
  const byFace = new Float32Array(3 * starts.length).map((_, at) => normals[3 * starts[Math.floor(at / 3)] + (at % 3)]);
  // Corners 0, 1, 2 and 5 of a face's two triangles are its four nodes.
  const corners = new Int32Array(4 * starts.length).map(
    (_, at) => slots[nodes[starts[at >> 2] + (at % 4 === 3 ? 5 : at % 4)]],
  );
  for (let pass = 0; pass < NORMAL_PASSES; pass++) {
    byNode.fill(0);
    for (let at = 0; at < corners.length; at++)
      for (let c = 0; c < 3; c++) byNode[corners[at] + c] += byFace[3 * (at >> 2) + c];
    byFace.fill(0);
    for (let at = 0; at < corners.length; at++)
      for (let c = 0; c < 3; c++) byFace[3 * (at >> 2) + c] += byNode[corners[at] + c] / 16;
  }
  for (const start of starts) {
    for (let at = start; at < start + 6; at++) {
      // Round a speck or a thread the normals cancel; a trace of the face's own then takes over.
      for (let c = 0; c < 3; c++) normals[3 * at + c] = 0.02 * normals[3 * at + c] + byNode[slots[nodes[at]] + c];
    }
  }
}

/** The skin of these faces with its nodes shifted and its shading smooth, except where it is sawn flat. */
export function smoothSkin(grid: Grid, states: Uint8Array, faces: readonly number[], shifts: Float32Array): Skin {
  const strides = stridesOf(grid.cells);
  const nodes = faceNodes(grid.cells, faces);
  const held = shifts.slice();
  const curved: number[] = [];
  faces.forEach((face, index) => {
    if (!isSawn(grid.cells, strides, states, face)) curved.push(6 * index);
    else for (let at = 6 * index; at < 6 * index + 6; at++) held[3 * nodes[at] + ((face % 6) >> 1)] = 0;
  });
  const skin = voxelSkin(grid, faces, nodes, held);
  blendNormals(skin, curved, nodes, shifts.length / 3);
  return skin;
}
