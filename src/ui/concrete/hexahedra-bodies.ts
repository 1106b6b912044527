// One frame of a macro mesh, as bodies in space.
import { range } from "../../base/arrays.ts";
import { type Bounds, boundsOf, distance } from "../../geometry/polygon.ts";
import { SkinBuilder } from "../../geometry/skin.ts";
import { moved, unit } from "../../geometry/space-vectors.ts";
import { addRod, addTurned, type Solid, type Wires } from "../space/bodies.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { DRAWN_SHARE } from "./particle-bodies.ts";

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
  /** The name of the spreader that rests on it. */
  spreader?: string;
}

/** The marks under each spreader, in their order along it. */
export function spreadersOf(marks: readonly GripMark[]): GripMark[][] {
  const names = new Set(marks.flatMap(({ spreader }) => spreader ?? []));
  return Array.from(names, (name) => {
    const own = marks.filter(({ spreader }) => spreader === name);
    const { min, max } = boundsOf(own.map(({ at }) => at));
    const along = Number(max[1] - min[1] > max[0] - min[0]);
    return own.toSorted((a, b) => a.at[along] - b.at[along]);
  }).filter(({ length }) => length > 1);
}

/** 1 if a grip moves out of the specimen, −1 if into it, and 0 if along its side or not at all. */
export function senseOf({ out, move }: GripMark): number {
  const [x, y] = move.map((motion) => motion ?? 0);
  const outwards = (x * out[0] + y * out[1]) / Math.hypot(x, y);
  return Math.abs(outwards) >= 0.2 ? Math.sign(outwards) : 0;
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

const markSize = ({ min, max }: Bounds): number => Math.max(0.03 * distance(min, max), LEAST_MARK);

/** From the tail to the tip of a load's arrow, and from the tip to the foot of a support's cone. */
function endsOf(mark: GripMark, size: number): number[][] {
  const { at, out, move } = mark;
  if (!move.some(Boolean)) return [at, moved(at, out, size)];
  const along = unit([move[0] ?? 0, move[1] ?? 0, 0]);
  const [sense, length] = [senseOf(mark), 2.4 * size];
  const start = moved(moved(at, out, sense ? 0 : 0.5 * size), along, ((sense - 1) * length) / 2);
  return [start, moved(start, along, length)];
}

/** The box that a view must show: the specimen's, with its grips as far as a film's magnified motion takes them. */
export function framedBounds(bounds: Bounds, marks: readonly GripMark[]): Bounds {
  const [size, travel] = [markSize(bounds), DRAWN_SHARE * distance(bounds.min, bounds.max)];
  const ends = marks.flatMap((mark) => {
    const [start, end] = endsOf(mark, size);
    return mark.move.some(Boolean) ? [start, moved(end, unit(moved(end, start, -1)), travel)] : [end];
  });
  return boundsOf([bounds.min, bounds.max, ...ends]);
}

/** A cone for each support, an arrow for each grip that moves, and a bar for each spreader. All stand outside the specimen. */
export function gripBodies(marks: readonly GripMark[], bounds: Bounds): Solid[] {
  const size = markSize(bounds);
  const [supports, loads] = [new SkinBuilder(), new SkinBuilder()];
  for (const mark of marks) {
    const [start, end] = endsOf(mark, size);
    if (!mark.move.some(Boolean)) {
      const cone = [
        [0, 0],
        [1, 0.6 * size],
        [1, 0],
      ];
      addTurned(supports, start, end, cone, 20);
      continue;
    }
    const arrow = [
      [0, 0],
      [0, 0.13 * size],
      [0.6, 0.13 * size],
      [0.6, 0.4 * size],
      [1, 0],
    ];
    addTurned(loads, start, end, arrow, 16);
  }
  for (const own of spreadersOf(marks)) {
    const rests = own.map((mark) => endsOf(mark, size)[senseOf(mark) < 0 ? 0 : 1]);
    const skin = own[0].move.some(Boolean) ? loads : supports;
    rests.slice(1).forEach((to, from) => addRod(skin, rests[from], to, 0.25 * size));
  }
  return [
    { kind: "solid", skin: supports.build(), paint: "--accent", glossy: true },
    { kind: "solid", skin: loads.build(), paint: "--text", glossy: true },
  ];
}
