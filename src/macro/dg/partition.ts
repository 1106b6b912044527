// The broken mesh on which a discontinuous solution lives, with its interfaces.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import { connectivityOf, countOf, type Mesh, nodeAt, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { ringContains } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../conditions.ts";
import { MacroFormula } from "../macro-formula.ts";
import { type Face, facesOf, type Trace } from "./faces.ts";
import { periodicSeams, touchingSeams } from "./seams.ts";
import { Forest } from "./splitting.ts";

/** Splits each element at whose centre a formula is not zero, or whose centre lies in a polygon. */
export type Zone = string | number[][];

export interface Partition {
  /** Cell k has the nodes from k·n on, n being the nodes of one cell. */
  mesh: Mesh;
  faces: Face[];
  /** The facets that are joined to another side of the part. */
  periodic: Set<number>;
}

export interface PartitionOptions {
  boundary: readonly BoundaryCondition[];
  zones: readonly Zone[];
  /** If given, sides that lie on each other are joined, but for those of the boundaries that it names. */
  apart?: readonly string[];
}

const MOST_MATRIX_ENTRIES = 1e7;
const MOST_LEVELS = 20;
const CENTRE = [[1 / 3, 1 / 3]];

function checkSize(mesh: Mesh, cells: number, path: (string | number)[]): void {
  const most = Math.floor(MOST_MATRIX_ENTRIES / ((mesh.dimension + 2) * typeOfCell(mesh, 0).corners.length ** 2));
  if (cells <= most) return;
  const problem = `${grouped(cells)} discontinuous elements of degree ${mesh.degree ?? 1} are past the limit of ${grouped(most)}.`;
  throw new InputError(`${problem} Use larger elements, or a lower degree.`, { path });
}

/** Returns how many of the zones hold no element's centre. */
function splitZones(forest: Forest, mesh: Mesh, zones: readonly Zone[]): number {
  const centres: number[][] = [];
  let idle = 0;
  zones.forEach((zone, index) => {
    const path = ["macro", "dg", "refine", index];
    const leaves = forest.leaves();
    const places = leaves.map((leaf) => (centres[leaf] ??= forest.placesIn(leaf, CENTRE)[0]));
    const inside =
      typeof zone === "string"
        ? new MacroFormula(zone, 2, path).at(places.flat())
        : places.map(([x, y]) => Number(ringContains(zone, x, y)));
    const chosen = leaves.filter((_, at) => inside[at] !== 0);
    checkSize(mesh, leaves.length + 3 * chosen.length, path);
    const tiny = chosen.find((leaf) => forest.pieces[leaf].level === MOST_LEVELS);
    if (tiny !== undefined) {
      const point = centres[tiny];
      const problem = `The element at ${briefPoint(point)} has been split ${MOST_LEVELS} times, which is the limit.`;
      throw new InputError(problem, { path, point });
    }
    for (const leaf of chosen) forest.split(leaf);
    idle += Number(chosen.length === 0);
  });
  return idle;
}

/** `outer` are the faces on the boundary, whose `facet` is still that of the given mesh. */
function meshOfLeaves(given: Mesh, forest: Forest, leaves: readonly number[], outer: readonly Face[]): Mesh {
  const type = typeOfCell(given, 0);
  const [n, d] = [type.corners.length, given.dimension];
  const coordinates = new Float64Array(leaves.length * n * d);
  leaves.forEach((leaf, cell) => {
    const { root, level } = forest.pieces[leaf];
    const places =
      level > 0
        ? forest.placesIn(leaf, type.corners)
        : Array.from(nodesOf(given.cells, root), (node) => nodeAt(given, node));
    places.forEach((place, a) => coordinates.set(place, (cell * n + a) * d));
  });
  const nodesOfSide = ({ cell, side }: Trace): number[] =>
    type.facets.find((facet) => !facet.includes(side))!.map((a) => cell * n + a);
  const parts = range(countOf(given.facets)).map((): number[] => []);
  outer.forEach(({ facet }, part) => parts[facet!].push(part));
  const { regions } = given;
  return {
    ...given,
    coordinates,
    cells: {
      start: new Int32Array(leaves.length + 1).map((_, cell) => cell * n),
      nodes: new Int32Array(leaves.length * n).map((_, node) => node),
    },
    facets: connectivityOf(outer.map(({ plus }) => nodesOfSide(plus))),
    boundaries: new Map(Array.from(given.boundaries, ([name, own]) => [name, own.flatMap((facet) => parts[facet])])),
    regions: regions && Int32Array.from(leaves, (leaf) => regions[forest.pieces[leaf].root]),
  };
}

/** `given` has simplices of one degree that share their nodes. The notes say what was done beyond what was asked. */
export function partitionOf(
  given: Mesh,
  { boundary, zones, apart }: PartitionOptions,
): Partition & { notes: string[] } {
  checkSize(given, countOf(given.cells), ["macro", "mesh"]);
  const { inner, outer } = facesOf(given);
  const wrapped = periodicSeams(given, outer, boundary);
  const { seams, glued } = apart ? touchingSeams(given, outer, apart) : { seams: [], glued: new Set<number>() };
  const forest = new Forest(given);
  const idle = splitZones(forest, given, zones);

  const leaves = forest.leaves();
  const cellOf = new Int32Array(forest.pieces.length);
  leaves.forEach((leaf, cell) => (cellOf[leaf] = cell));
  const numbered = (trace: Trace): Trace => ({ ...trace, cell: cellOf[trace.cell] });
  const onLeaves = (faces: Face[]): Face[] =>
    forest.cuts.length === 0
      ? faces
      : faces
          .flatMap((face) => forest.resolved(face))
          .map(({ plus, minus, facet }) => ({ plus: numbered(plus), minus: minus && numbered(minus), facet }));
  const rim = onLeaves(outer.filter(({ facet }) => !glued.has(facet!)));
  const across = onLeaves(wrapped);

  const sideOf = ({ cell, side }: Trace): number => 4 * cell + side;
  const joined = new Set(across.flatMap(({ plus, minus }) => [sideOf(plus), sideOf(minus!)]));
  const periodic = new Set(range(rim.length).filter((facet) => joined.has(sideOf(rim[facet].plus))));
  const open = rim.flatMap(({ plus }, facet) => (periodic.has(facet) ? [] : [{ plus, facet }]));
  return {
    mesh: meshOfLeaves(given, forest, leaves, rim),
    faces: [...onLeaves([...inner, ...seams, ...forest.cuts]), ...across, ...open],
    periodic,
    notes: [
      ...(glued.size > 0 ? [`${counted(glued.size, "side")} that touch without sharing nodes were joined.`] : []),
      ...(idle > 0 ? [`${counted(idle, "zone to refine holds", "zones to refine hold")} no element's centre.`] : []),
    ],
  };
}
