// The unknowns and material points of a cell, with u = E·x + P q: on its own mesh, or on the reduced one of its clusters.
import { product, range, sum } from "../../base/arrays.ts";
import { Space } from "../../fem/space.ts";
import { elementSizes, type StrainTable, strainTable } from "../../fem/strain-table.ts";
import { centreOf, connectedPieces, nodesOf } from "../../geometry/mesh.ts";
import { type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import type { PointMaterial } from "../../materials/solid/implicit-explicit.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import type { SolidCell } from "../solid/solid-cell.ts";

/** With "linear", the fluctuation is zero on the sides of the cell. */
export type Boundary = "periodic" | "linear";

export interface Layout {
  /** Its unknowns are entries of q, or −1 where the fluctuation is held. */
  table: StrainTable;
  pattern: Pattern;
  /** The place of each unknown, for the order of elimination. */
  places: Float64Array;
  /** By point: its material, and the size of its element or cluster. */
  materials: PointMaterial[];
  lengths: Float64Array;
  /** K_s, in the order of the pattern. */
  stabiliser?: Float64Array;
  /** By element of the cell, for a reduced mesh. */
  clusterOf?: Int32Array;
  /** P q, by node and then axis. */
  fluctuation(q: Float64Array): Float64Array;
}

export interface FineLayout extends Layout {
  solid: SolidCell;
  boundary: Boundary;
  /** Of the whole box, with its pores. */
  volume: number;
  /** By node: the one whose fluctuation it shares, or −1 if it has none. */
  masters: Int32Array;
  pieces: number;
  /** By element. */
  centres: Float64Array;
  volumes: Float64Array;
}

export function patternOfTable({ elements }: StrainTable, size: number): Pattern {
  return patternOf(size, (connect) => elements.forEach(({ unknowns }) => connect(unknowns)));
}

/** Each point once for each of its unknowns. */
export function placesOf(points: readonly number[], coordinates: Float64Array, d: number): Float64Array {
  return new Float64Array(points.length * d * d).map(
    (_, at) => coordinates[points[Math.floor(at / (d * d))] * d + (at % d)],
  );
}

/** `materials` has one for each quadrature point. */
export function fineLayout(solid: SolidCell, materials: PointMaterial[], boundary: Boundary): FineLayout {
  const { cell, kinematics, rule, bBar } = solid;
  const { mesh } = cell;
  const d = mesh.dimension;
  const faces = facesOfNodes(cell);
  const periodic = boundary === "periodic";
  const partners = periodic ? periodicMasters(cell, faces) : undefined;
  const masters = partners ?? Int32Array.from(faces, (face, node) => (face ? -1 : node));
  const pieces = connectedPieces(mesh, partners);
  const floating = pieces.filter((nodes) => nodes.every((node) => masters[node] >= 0));
  const held = new Set(floating.map(([node]) => masters[node]));
  const free = range(masters.length).filter((node) => masters[node] === node && !held.has(node));
  const placeOf = new Map(free.map((node, place) => [node, place]));
  const slots = new Int32Array(masters.length * d).map((_, at) => {
    const place = placeOf.get(masters[Math.floor(at / d)]);
    return place === undefined ? -1 : place * d + (at % d);
  });

  const own = strainTable(new Space(mesh, kinematics), rule, { meanDilatation: bBar, withThickness: bBar && d === 2 });
  const elements = own.elements.map((element) => ({ ...element, unknowns: element.unknowns.map((i) => slots[i]) }));
  const table = { ...own, elements };
  const volumes = Float64Array.from(elements, ({ firstPoint, pointCount }) =>
    sum(own.weights.subarray(firstPoint, firstPoint + pointCount)),
  );
  return {
    table,
    pattern: patternOfTable(table, free.length * d),
    places: placesOf(free, mesh.coordinates, d),
    materials,
    lengths: elementSizes(table, d),
    fluctuation: (q) => Float64Array.from(slots, (slot) => (slot < 0 ? 0 : q[slot])),
    solid,
    boundary,
    volume: product(cell.period),
    masters,
    pieces: floating.length + (periodic ? 0 : 1),
    centres: Float64Array.from(elements.flatMap((_, k) => centreOf(mesh, nodesOf(mesh.cells, k)))),
    volumes,
  };
}

/** The elastic tensors of some points, end to end. */
export function moduliOf(materials: readonly PointMaterial[]): Float64Array {
  const moduli = new Float64Array(materials.length * materials[0].C.length);
  materials.forEach(({ C }, point) => moduli.set(C, point * C.length));
  return moduli;
}
