// One frame of a macro mesh, as bodies in space.
import { range } from "../../base/arrays.ts";
import { type Bounds, distance } from "../../geometry/polygon.ts";
import { SkinBuilder } from "../../geometry/skin.ts";
import { moved, unit } from "../../geometry/space-vectors.ts";
import { addRod, addTurned, type Solid, type Wires } from "../space/bodies.ts";
import type { ColourScale } from "../viewport/layers.ts";

/** Anticlockwise from outside, for corners that are numbered with x fastest. */
const FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];
export const TRIANGLES_PER_HEXAHEDRON = 2 * FACES.length;
/** In mm. A smaller support would be hidden under its specimen. */
const LEAST_MARK = 6;
/** Pairs of corners. */
const EDGES = range(8).flatMap((from) => [1, 2, 4].flatMap((step) => (from & step ? [] : [[from, from | step]])));

function cornersOf(nodes: Float32Array, cells: Int32Array, cell: number): number[][] {
  return range(8).map((corner) => {
    const node = cells[8 * cell + corner];
    return [...nodes.subarray(3 * node, 3 * node + 3)];
  });
}

export function hexahedraBody(
  nodes: Float32Array,
  cells: Int32Array,
  paint: { values: ArrayLike<number>; scale: ColourScale },
  describe: (cell: number) => string,
): Solid {
  const skin = new SkinBuilder();
  const count = cells.length / 8;
  for (let cell = 0; cell < count; cell++) {
    const corners = cornersOf(nodes, cells, cell);
    for (const face of FACES) skin.add(face.map((corner) => corners[corner]));
  }
  const perCell = 3 * TRIANGLES_PER_HEXAHEDRON;
  const values = new Float32Array(count * perCell).map((_, at) => paint.values[Math.floor(at / perCell)]);
  return {
    kind: "solid",
    skin: skin.build(),
    paint: { values, scale: paint.scale },
    describe: ({ triangle }) => describe(Math.floor(triangle / TRIANGLES_PER_HEXAHEDRON)),
  };
}

export function jointsBody(nodes: Float32Array, cells: Int32Array): Wires {
  const ends = range(cells.length / 8).flatMap((cell) => {
    const corners = cornersOf(nodes, cells, cell);
    return EDGES.flat().flatMap((corner) => corners[corner]);
  });
  return { kind: "wires", points: Float32Array.from(ends), ink: "#1a2332", opacity: 0.3 };
}

/** The edges of the hexahedron whose RVE is open. */
export function pickedBody(nodes: Float32Array, cells: Int32Array, cell: number): Solid {
  const skin = new SkinBuilder();
  const corners = cornersOf(nodes, cells, cell);
  const radius = 0.025 * distance(corners[0], corners[7]);
  for (const [from, to] of EDGES) addRod(skin, corners[from], corners[to], radius);
  return { kind: "solid", skin: skin.build(), paint: "--text" };
}

export interface GripMark {
  at: number[];
  /** The outward normal of the specimen there. */
  out: number[];
  move: (number | null)[];
}

/** The grips where the nearest node has taken them. */
export function carried(grips: readonly GripMark[], rest: Float32Array, nodes: Float32Array): GripMark[] {
  return grips.map((grip) => {
    const gap = (at: number): number =>
      Math.hypot(rest[at] - grip.at[0], rest[at + 1] - grip.at[1], rest[at + 2] - grip.at[2]);
    let nearest = 0;
    for (let at = 3; at < rest.length; at += 3) if (gap(at) < gap(nearest)) nearest = at;
    return { ...grip, at: grip.at.map((place, axis) => place + nodes[nearest + axis] - rest[nearest + axis]) };
  });
}

/** A cone for each support, and an arrow for each grip that moves. They stand outside the specimen. */
export function gripBodies(marks: readonly GripMark[], { min, max }: Bounds): Solid[] {
  const size = Math.max(0.03 * distance(min, max), LEAST_MARK);
  const [supports, loads] = [new SkinBuilder(), new SkinBuilder()];
  for (const { at, out, move } of marks) {
    if (!move.some(Boolean)) {
      const cone = [
        [0, 0],
        [1, 0.6 * size],
        [1, 0],
      ];
      addTurned(supports, at, moved(at, out, size), cone, 20);
      continue;
    }
    const along = unit([move[0] ?? 0, move[1] ?? 0, 0]);
    const outwards = along[0] * out[0] + along[1] * out[1];
    const length = 2.4 * size;
    const sideways = Math.abs(outwards) < 0.2;
    const start = moved(
      moved(at, out, sideways ? 0.5 * size : 0),
      along,
      sideways ? -length / 2 : outwards < 0 ? -length : 0,
    );
    const arrow = [
      [0, 0],
      [0, 0.13 * size],
      [0.6, 0.13 * size],
      [0.6, 0.4 * size],
      [1, 0],
    ];
    addTurned(loads, start, moved(start, along, length), arrow, 16);
  }
  return [
    { kind: "solid", skin: supports.build(), paint: "--accent", glossy: true },
    { kind: "solid", skin: loads.build(), paint: "--text", glossy: true },
  ];
}
