// Collects what a mesh file lists, and makes one clean mesh of it.
import { extent, range } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted, grouped } from "../../base/text.ts";
import { boundsOf } from "../../geometry/polygon.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import type { Segmentation } from "../image.ts";
import type { ArrayChoice, ReadOptions } from "../reading.ts";
import type { ElementType } from "./elements.ts";
import { type Groups, regionsOf } from "./regions.ts";

/** A mesh in the file's own units, with only the cells of its highest dimension and the nodes that they use. */
export interface FileMesh {
  format: string;
  dimension: number;
  nodes: number[][];
  /** In VTK's node order. */
  cells: number[][];
  regions: Segmentation;
  /** What the file says of the material of a region, by its name. */
  materials: Map<string, Phase>;
  /** Named lines of a 2D mesh or faces of a 3D one, and named sets of nodes. */
  facetGroups: Map<string, number[][]>;
  nodeGroups: Map<string, number[]>;
  arrays?: ArrayChoice;
  remarks: string[];
}

/** Coordinates that differ by less than this share of the mesh's size are the same. */
const SAME = 1e-7;

function checkCount(count: number, what: string): void {
  if (count >= LIMITS.meshEntries)
    throw new InputError(`The mesh has more ${what} than the limit of ${grouped(LIMITS.meshEntries)}.`);
}

function sizeOf(points: readonly number[][]): { sides: number[]; longest: number } {
  const { min, max } = boundsOf(points);
  const sides = max.map((value, axis) => value - min[axis]);
  return { sides, longest: Math.max(...sides) };
}

export class MeshBuilder {
  readonly points: number[][] = [];
  readonly elements: { type: ElementType; nodes: number[] }[] = [];
  /** The ways in which the file groups its elements, the likeliest to mean materials first. */
  readonly groupings = new Map<string, Groups>();
  /** The groups whose lines or faces name parts of the boundary. */
  boundaryGroups: Groups = new Map();
  readonly nodeGroups = new Map<string, number[]>();
  readonly materials = new Map<string, Phase>();
  readonly remarks: string[] = [];
  /** The first node of each separately numbered piece. Pieces are joined where their nodes coincide. */
  readonly pieceStarts: number[] = [];

  addNode(x: number, y: number, z: number): number {
    checkCount(this.points.length, "nodes");
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < 1e100)) {
      throw new InputError(`Node ${this.points.length + 1} of the file lies at (${x}, ${y}, ${z}), which is no place.`);
    }
    return this.points.push([x, y, z]) - 1;
  }

  /** `listed` counts the nodes from 0, in the file's own order within an element. */
  addElement(type: ElementType, listed: number[]): number {
    checkCount(this.elements.length, "elements");
    const name = `Element ${this.elements.length + 1} of the file`;
    if (listed.length !== type.nodes)
      throw new InputError(`${name} is a ${type.name}, but lists ${counted(listed.length, "node")}.`);
    const missing = listed.find((node) => !this.points[node]);
    if (missing !== undefined)
      throw new InputError(`${name} uses node ${missing}, but there are ${this.points.length}, numbered from 0.`);
    const nodes = type.order?.map((place) => listed[place]) ?? listed;
    // Some meshers write a triangle as a quad with one corner twice.
    const distinct = type.dimension === 2 && nodes.length === 4 ? [...new Set(nodes)] : nodes;
    return this.elements.push({ type, nodes: distinct.length === 3 ? distinct : nodes }) - 1;
  }

  /** For each node, the first of an earlier piece at the same place, or itself. */
  private twins(): number[] {
    const { points, pieceStarts } = this;
    const twins = range(points.length);
    if (pieceStarts.length < 2) return twins;
    const gap = 10 * SAME * sizeOf(points).longest;
    const [heights, pieces] = [
      points.map(([x, y, z]) => 0.53 * x + 0.31 * y + 0.16 * z),
      new Int32Array(points.length),
    ];
    pieceStarts.forEach((start, piece) => pieces.fill(piece, start, pieceStarts[piece + 1]));
    const sorted = twins.toSorted((a, b) => heights[a] - heights[b]);
    sorted.forEach((node, rank) => {
      for (
        let before = rank - 1;
        before >= Math.max(0, rank - 64) && heights[node] - heights[sorted[before]] <= gap;
        before--
      ) {
        const other = sorted[before];
        if (
          pieces[other] === pieces[node] ||
          points[node].some((value, axis) => Math.abs(value - points[other][axis]) > gap)
        )
          continue;
        twins[node] = twins[other];
        return;
      }
    });
    const joined = twins.filter((twin, node) => twin !== node).length;
    if (joined > 0)
      this.remarks.push(`Its ${pieceStarts.length} pieces are joined at ${counted(joined, "shared node")}.`);
    return twins;
  }

  private axesOf(points: number[][], dimension: number): number[] {
    const { sides, longest } = sizeOf(points);
    const axes = range(3).filter((axis) => sides[axis] > SAME * longest);
    if (axes.length > dimension) {
      throw new InputError(
        "The mesh is a surface in space, with no volume elements. Mesh the volume, or lay a 2D mesh in the x-y plane.",
      );
    }
    if (axes.length < dimension)
      throw new InputError(
        `The mesh has ${dimension}D elements, but its nodes span no ${dimension === 2 ? "area" : "volume"}.`,
      );
    if (axes.at(-1) !== dimension - 1)
      this.remarks.push(`The mesh lies in the ${axes.map((axis) => "xyz"[axis]).join("-")} plane, which becomes x-y.`);
    return axes;
  }

  finish(format: string, options: ReadOptions): FileMesh {
    const { elements, remarks } = this;
    const dimension = extent(elements.map(({ type }) => type.dimension))[1];
    if (dimension < 2) {
      const held = elements.length > 0 ? "only points and lines" : "no elements";
      throw new InputError(
        `The mesh has ${held}. A cell or part needs triangles, quads, tetrahedra or hexahedra.${format.startsWith("Gmsh") ? " Once there are physical groups, Gmsh saves only those: add one for the surface or volume." : ""}`,
      );
    }
    const unsolvable = elements.find(({ type }) => type.dimension === dimension && !type.solvable);
    if (unsolvable) {
      throw new InputError(
        `The mesh has elements of the type ${unsolvable.type.name}. The lab takes triangles, quads, tetrahedra and hexahedra of degree 1 or 2.`,
      );
    }

    const twins = this.twins();
    const cellOf = new Int32Array(elements.length).fill(-1);
    const known = new Map<string, number>();
    const listed: number[][] = [];
    const numbers = new Int32Array(twins.length).fill(-1);
    elements.forEach(({ type, nodes }, element) => {
      if (type.dimension < dimension) return;
      // An element of several groups may be listed once for each.
      const key = Int32Array.from(nodes, (node) => twins[node])
        .sort()
        .join();
      if (!known.has(key)) known.set(key, listed.push(nodes) - 1);
      cellOf[element] = known.get(key)!;
      for (const node of nodes) numbers[twins[node]] = 0;
    });
    const points = this.points.filter((_, node) => numbers[node] === 0);
    for (let node = 0, next = 0; node < numbers.length; node++) if (numbers[node] === 0) numbers[node] = next++;
    const renumbered = (nodes: number[]): number[] => nodes.map((node) => numbers[twins[node]]);
    const cells = listed.map(renumbered);
    const axes = this.axesOf(points, dimension);

    const unused = twins.filter((twin, node) => twin === node && numbers[node] < 0).length;
    if (unused > 0) remarks.push(`${counted(unused, "node")} that no cell uses left out.`);
    const sets = new DisjointSets(points.length);
    for (const cell of cells) for (const node of cell) sets.join(cell[0], node);
    const pieces = range(points.length).filter((node) => sets.find(node) === node).length;
    if (pieces > 1) remarks.push(`The mesh is in ${grouped(pieces)} pieces that share no node.`);

    const facetsIn = (members: number[]): number[][] =>
      members
        .filter((element) => elements[element].type.dimension === dimension - 1)
        .map((element) => renumbered(elements[element].nodes));
    const facetGroups = Array.from(this.boundaryGroups, ([name, members]) => [name, facetsIn(members)] as const);
    return {
      format,
      dimension,
      nodes: points.map((point) => axes.map((axis) => point[axis])),
      cells,
      ...regionsOf(this.groupings, cellOf, cells.length, options.array, remarks),
      materials: this.materials,
      facetGroups: new Map(facetGroups.filter(([, facets]) => facets.length > 0)),
      nodeGroups: new Map(Array.from(this.nodeGroups, ([name, nodes]) => [name, renumbered(nodes)])),
      remarks,
    };
  }
}
