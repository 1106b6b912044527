// Moves the further nodes of a mesh of high degree so that its sides follow arcs.
import { range } from "../base/arrays.ts";
import { briefPoint, counted } from "../base/text.ts";
import { type CellType, cornerCountOf, linearOf } from "../geometry/cells.ts";
import { directionOf, polar, principal } from "../geometry/drawing/spans.ts";
import { cornerWeights } from "../geometry/lattice.ts";
import { type ArcSide, countOf, type Mesh, nodesOf, typeOfCell } from "../geometry/mesh.ts";
import { between, distance, type Point } from "../geometry/polygon.ts";
import { CellValues } from "./cell-values.ts";
import { stiffnessRule } from "./quadrature.ts";

/** An end of a side this far from its arc, in lengths of the side, is not on it. */
const OFF_ARC = 1e-3;
/** Curving must leave this share of a cell's volume element at its quadrature points. */
const LEAST_INSIDE = 0.1;
/** At a corner between two sides on one arc the volume element vanishes, which does no harm. */
const LEAST_AT_NODES = -0.02;

/** A side on an arc, with the corners of one cell that lie over each of its ends. */
interface Bend {
  side: ArcSide;
  ends: [from: number[], to: number[]];
}

/** From the chord to the arc, at a share of the way. */
function offsetAt({ from, to, centre }: ArcSide, share: number): Point {
  const start = directionOf(centre, from);
  const angle = start + share * principal(directionOf(centre, to) - start);
  const radius = (1 - share) * distance(centre, from) + share * distance(centre, to);
  const chord = between(from, to, share);
  return polar(centre, radius, angle).map((value, axis) => value - chord[axis]);
}

/**
 * How far a side moves a point at which its ends have these weights. The blends (Gordon and Hall 1973; on a simplex,
 * Szabó and Babuška 1991) are smooth inside the cell, which keeps the order of the element.
 */
function blended(side: ArcSide, simplex: boolean, from: number, to: number): Point {
  if (Math.min(from, to) < 1e-9) return [0, 0];
  const share = simplex ? (1 + to - from) / 2 : to / (from + to);
  const weight = simplex ? (from * to) / (share * (1 - share)) : from + to;
  return offsetAt(side, share).map((value) => weight * value);
}

/** By cell. Sides are known by their places in the plane, so in an extrusion each bends a whole column of cells. */
function bendsOf(mesh: Mesh, sides: readonly ArcSide[]): Map<number, Bend[]> {
  const { dimension: d, coordinates } = mesh;
  const leaving = new Map<number, ArcSide[]>();
  for (const side of sides) leaving.set(side.from[0], [...(leaving.get(side.from[0]) ?? []), side]);
  const bends = new Map<number, Bend[]>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const corners = nodesOf(mesh.cells, cell).subarray(0, cornerCountOf(typeOfCell(mesh, cell)));
    const over = ([x, y]: Point): number[] =>
      range(corners.length).filter(
        (at) => coordinates[corners[at] * d] === x && coordinates[corners[at] * d + 1] === y,
      );
    const near = new Set(Array.from(corners, (node) => leaving.get(coordinates[node * d]) ?? []).flat());
    const own = Array.from(near, (side): Bend => ({ side, ends: [over(side.from), over(side.to)] }));
    const whole = own.filter(({ ends }) => ends.every(({ length }) => length > 0));
    if (whole.length > 0) bends.set(cell, whole);
  }
  return bends;
}

function bentCoordinates(mesh: Mesh, bends: Map<number, Bend[]>, straight: Set<ArcSide>): Float64Array {
  const { dimension: d } = mesh;
  const coordinates = mesh.coordinates.slice();
  for (const [cell, own] of bends) {
    const type = typeOfCell(mesh, cell);
    const linear = linearOf(type);
    nodesOf(mesh.cells, cell).forEach((node, a) => {
      const weights = cornerWeights(linear, type.corners[a]);
      const place = [mesh.coordinates[node * d], mesh.coordinates[node * d + 1]];
      for (const { side, ends } of own.filter((bend) => !straight.has(bend.side))) {
        const [from, to] = ends.map((corners) => corners.reduce((total, corner) => total + weights[corner], 0));
        blended(side, type.simplex, from, to).forEach((step, axis) => (place[axis] += step));
      }
      coordinates.set(place, node * d);
    });
  }
  return coordinates;
}

/** The cells among these that moving the nodes to `coordinates` would squash or turn inside out. */
export function foldedCells(mesh: Mesh, coordinates: Float64Array, cells: Iterable<number>): number[] {
  const tables = new Map<CellType, CellValues>();
  return [...cells].filter((cell) => {
    const type = typeOfCell(mesh, cell);
    const points = [...type.corners, ...stiffnessRule(type).points];
    if (!tables.has(type)) tables.set(type, new CellValues(type, { points, weights: points.map(() => 1) }));
    const values = tables.get(type)!;
    values.moveTo(mesh.coordinates, nodesOf(mesh.cells, cell));
    const before = values.dOmega.slice();
    values.moveTo(coordinates, nodesOf(mesh.cells, cell));
    return values.dOmega.some(
      (volume, q) => !(volume > (q < type.corners.length ? LEAST_AT_NODES : LEAST_INSIDE) * before[q]),
    );
  });
}

/** A straight mesh of degree 2 or more, bent to the arcs. Sides that would fold a cell stay straight, with a note. */
export function curved(mesh: Mesh, sides: readonly ArcSide[]): Mesh {
  if (sides.length === 0) return mesh;
  const bends = bendsOf(mesh, sides);
  const missesArc = ({ from, to, centre, radius }: ArcSide): boolean =>
    [from, to].some((end) => Math.abs(distance(centre, end) - radius) > OFF_ARC * distance(from, to));
  const straight = new Set(sides.filter(missesArc));
  for (;;) {
    const coordinates = bentCoordinates(mesh, bends, straight);
    const count = straight.size;
    for (const cell of foldedCells(mesh, coordinates, bends.keys()))
      for (const { side } of bends.get(cell)!) straight.add(side);
    if (straight.size > count) continue;
    const [first] = straight;
    if (!first) return { ...mesh, coordinates };
    const which = `${counted(count, "side of a cell stays", "sides of cells stay")} straight`;
    const note = `${which}, first at ${briefPoint(between(first.from, first.to, 0.5))}: following the arc there would fold a cell over. Smaller elements there follow it further.`;
    return { ...mesh, coordinates, notes: [...(mesh.notes ?? []), note] };
  }
}
