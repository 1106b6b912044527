// The connected pieces of a grid's stiff elements.
import { filled, range, threeAxes, unflatten } from "../../base/arrays.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import type { Faces, GridLayout } from "./layout.ts";

/** Piece p has the entries `start[p] … start[p + 1]`. */
export interface Clusters {
  start: number[];
  nodes: Int32Array;
  /** Three per entry: its steps from the piece's first node, counted on through periodic faces. */
  steps: Float32Array;
  /** Pieces of one colour share no element. */
  colours: number[];
}

function coloursOf(
  { nodeCount, strides, dimension }: GridLayout,
  moduli: Float64Array,
  labels: Int32Array,
  count: number,
): number[] {
  const corners = range(2 ** dimension).map((corner) =>
    unflatten(corner, filled(dimension, 2)).reduce((shift, end, axis) => shift + end * strides[axis], 0),
  );
  const earlier = range(count).map(() => new Set<number>());
  for (let element = 0; element < nodeCount; element++) {
    for (let a = 1; moduli[element] > 0 && a < corners.length; a++) {
      const own = labels[element + corners[a]];
      for (let b = 0; own >= 0 && b < a; b++) {
        const other = labels[element + corners[b]];
        if (other >= 0 && other !== own) earlier[Math.max(own, other)].add(Math.min(own, other));
      }
    }
  }
  const colours: number[] = [];
  for (const neighbours of earlier) {
    const taken = new Set(Array.from(neighbours, (other) => colours[other]));
    colours.push(range(taken.size + 1).find((colour) => !taken.has(colour))!);
  }
  return colours;
}

/** Elements whose modulus exceeds `level` are stiff, and those that share a node are of one piece. Fixed nodes are left out. */
export function stiffClusters(layout: GridLayout, faces: Faces, plane: Address, level: number): Clusters {
  const { nodeCount, dimension: d } = layout;
  const moduli = heapDoubles().subarray(plane / 8, plane / 8 + nodeCount);
  const [cells, strides, counts] = [threeAxes(layout.cells), threeAxes(layout.strides, 0), threeAxes(layout.nodes)];
  const labels = new Int32Array(nodeCount).fill(-1);
  const entered = new Uint8Array(nodeCount);
  const [nodes, steps, start] = [new Int32Array(nodeCount), new Float32Array(3 * nodeCount), [0]];
  const shiftOf = (bits: number): number => (bits & 1) + ((bits >> 1) & 1) * strides[1] + (bits >> 2) * strides[2];
  const indexOf = (node: number, axis: number): number => Math.floor(node / strides[axis]) % counts[axis];
  let size = 0;
  const add = (node: number, x: number, y: number, z: number): void => {
    if (labels[node] >= 0) return;
    labels[node] = start.length - 1;
    steps[3 * size] = x;
    steps[3 * size + 1] = y;
    steps[3 * size + 2] = z;
    nodes[size++] = node;
    // The copies of a node on periodic faces must move as one, even in a piece that runs right through the medium.
    for (let axis = 0; faces === "periodic" && axis < d; axis++) {
      const index = indexOf(node, axis);
      if (index % cells[axis] === 0) add(node + (index === 0 ? 1 : -1) * cells[axis] * strides[axis], x, y, z);
    }
  };

  for (let seed = 0; seed < nodeCount; seed++) {
    if (!(moduli[seed] > level) || entered[seed]) continue;
    add(seed, 0, 0, 0);
    for (let at = start[start.length - 1]; at < size; at++) {
      const [node, x, y, z] = [nodes[at], steps[3 * at], steps[3 * at + 1], steps[3 * at + 2]];
      // An element that would lie across the end of a row has no modulus.
      for (let corner = 0; corner < 2 ** d; corner++) {
        const element = node - shiftOf(corner);
        if (element < 0 || entered[element] || !(moduli[element] > level)) continue;
        entered[element] = 1;
        for (let other = 0; other < 2 ** d; other++) {
          add(
            element + shiftOf(other),
            x + (other & 1) - (corner & 1),
            y + ((other >> 1) & 1) - ((corner >> 1) & 1),
            z + (other >> 2) - (corner >> 2),
          );
        }
      }
      for (let axis = 0; faces === "fixed" && axis < d; axis++)
        if (indexOf(node, axis) % cells[axis] === 0) nodes[at] = -1;
    }
    const first = start[start.length - 1];
    const end = size;
    for (let at = (size = first); at < end; at++) {
      if (nodes[at] < 0) continue;
      steps.copyWithin(3 * size, 3 * at, 3 * at + 3);
      nodes[size++] = nodes[at];
    }
    start.push(size);
  }
  return { start, nodes, steps, colours: coloursOf(layout, moduli, labels, start.length - 1) };
}
