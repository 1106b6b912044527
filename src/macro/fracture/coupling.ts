// Joins the coarse triangles and the resolved grains into one set of unknowns, with its loads and supports. A fine node
// at the share ξ of a coarse side (a, b) follows u = (1 − ξ) U_a + ξ U_b (eqs. 81-86).
import { filled, range } from "../../base/arrays.ts";
import { Locator } from "../../fem/locate.ts";
import { Space } from "../../fem/space.ts";
import { type GrainMesh, grainMesh, trianglesOf } from "../../geometry/grains/grain-mesh.ts";
import { centreOf, connectivityOf, type Mesh, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import { partOf } from "../../micro/grains/grains.ts";
import type { Link } from "../../micro/grains/joints.ts";
import { loadingOf } from "../conditions.ts";
import { RESOLVED } from "./kinds.ts";
import { bordersOf, type Layout, namesOfFacets, type RegionBorder, sideFinder, type Specimen } from "./layout.ts";

/** A fine node within this share of a side from its end is at that end. */
const AT_END = 1e-9;

export class Coupling {
  readonly layout: Layout;
  readonly fine: GrainMesh;
  /** Of the masters: the nodes of coarse triangles, then those on the rims of grains that are not tied. */
  readonly points: Point[] = [];
  /** By node. Those inside the resolved region, or inside a grain, have empty links. */
  readonly coarseLinks: Link[];
  readonly fineLinks: Link[];
  /** The unresolved coarse triangles and the fine ones, on the coarse nodes followed by the fine. */
  readonly whole: Mesh;
  /** By unknown, at a load factor of 1. */
  readonly load: Float64Array;
  readonly given: Float64Array;
  readonly fixed: Uint8Array;
  /** As if the grains were not condensed. */
  readonly unknowns: number;

  constructor(specimen: Specimen, layout: Layout, earlier?: GrainMesh) {
    const { mesh, kinds } = (this.layout = layout);
    const borders = bordersOf(layout, specimen.pins);
    this.fine = grainMesh(specimen.grains.crystal, borders, specimen.divisions, earlier);
    this.coarseLinks = filled<Link>(nodeCountOf(mesh), []);
    mesh.cells.nodes.forEach((node, at) => {
      if (kinds[Math.floor(at / 3)] !== RESOLVED && this.coarseLinks[node].length === 0)
        this.coarseLinks[node] = this.newMaster(nodeAt(mesh, node));
    });
    this.fineLinks = this.linkFine(borders);
    this.unknowns = 2 * (this.points.length + this.fineLinks.filter((link) => link.length === 0).length);
    this.whole = this.wholeMesh(borders, specimen.conditions.sources !== undefined);
    this.load = new Float64Array(2 * this.points.length);
    this.given = new Float64Array(this.load.length);
    this.fixed = new Uint8Array(this.load.length);
    this.applyConditions(specimen);
  }

  readonly linkOf = (node: number): Link => this.fineLinks[node];

  private newMaster(point: Point): Link {
    return [[this.points.push(point) - 1, 1]];
  }

  private linkFine(borders: readonly RegionBorder[]): Link[] {
    const { points, pieces, facets } = this.fine;
    const ties = new Map<number, Link>();
    for (const { nodes, border } of facets) {
      const { from, to, ends, names } = borders[border];
      if (names) continue;
      for (const node of nodes) {
        const xi = distance(from, points[node]) / distance(from, to);
        const weights = xi < AT_END ? [1, 0] : xi > 1 - AT_END ? [0, 1] : [1 - xi, xi];
        const link: Link = ends.map((end, k) => [this.coarseLinks[end][0][0], weights[k]]);
        ties.set(
          node,
          link.filter(([, weight]) => weight > 0),
        );
      }
    }
    return pieces.flatMap(({ fan, first }) =>
      fan.points.map((point, node) => (node < fan.rimCount ? (ties.get(first + node) ?? this.newMaster(point)) : [])),
    );
  }

  private wholeMesh(borders: readonly RegionBorder[], withRegions: boolean): Mesh {
    const { fine } = this;
    const { mesh, kinds } = this.layout;
    const shifted = (nodes: readonly number[]): number[] => nodes.map((node) => node + nodeCountOf(mesh));
    const ownerOf = sideFinder(mesh);
    const facets = [
      ...namesOfFacets(mesh)
        .map((names, facet) => ({ names, nodes: [...nodesOf(mesh.facets, facet)] }))
        .filter(({ nodes: [a, b] }) => kinds[ownerOf(a, b)!] !== RESOLVED),
      ...fine.facets.flatMap(({ nodes, border }) => {
        const { names } = borders[border];
        return names ? [{ names, nodes: shifted(nodes) }] : [];
      }),
    ];
    const coarse = range(kinds.length).filter((triangle) => kinds[triangle] !== RESOLVED);
    const cells = [...coarse.map((triangle) => [...nodesOf(mesh.cells, triangle)]), ...trianglesOf(fine).map(shifted)];
    const facetsNamed = (name: string): number[] => range(facets.length).filter((k) => facets[k].names.includes(name));
    const whole: Mesh = {
      dimension: 2,
      coordinates: Float64Array.from([...mesh.coordinates, ...fine.points.flat()]),
      cells: connectivityOf(cells),
      facets: connectivityOf(facets.map(({ nodes }) => nodes)),
      boundaries: new Map(Array.from(mesh.boundaries.keys(), (name) => [name, facetsNamed(name)])),
      regionNames: mesh.regionNames,
    };
    if (!withRegions || !mesh.regions) return whole;
    const locator = new Locator(mesh);
    const parentOf = (cell: number): number =>
      coarse[cell] ?? locator.locate(centreOf(whole, nodesOf(whole.cells, cell)))?.cell ?? 0;
    return { ...whole, regions: Int32Array.from(cells, (_, cell) => mesh.regions![parentOf(cell)]) };
  }

  private applyConditions({ kinematics, conditions, grains, pins }: Specimen): void {
    const { load, fixed, prescribed } = loadingOf(new Space(this.whole, kinematics), conditions);
    const onGrains = load.subarray(2 * this.coarseLinks.length);
    for (const piece of this.fine.pieces) grains.condensed(piece).condense(partOf(onGrains, piece));
    [...this.coarseLinks, ...this.fineLinks].forEach((link, node) => {
      for (const [master, weight] of link) {
        for (let axis = 0; axis < 2; axis++) {
          this.load[2 * master + axis] += weight * load[2 * node + axis];
          if (!fixed[2 * node + axis]) continue;
          this.fixed[2 * master + axis] = 1;
          this.given[2 * master + axis] = prescribed[2 * node + axis];
        }
      }
    });
    for (const { node, axes } of pins) {
      const at = nodeAt(this.layout.mesh, node);
      const gaps = this.points.map((point) => distance(point, at));
      const master = gaps.reduce((best, gap, own) => (gap < gaps[best] ? own : best), 0);
      for (const axis of axes) this.fixed[2 * master + axis] = 1;
    }
  }
}
