// Superconvergent patch recovery (Zienkiewicz and Zhu 1992), region by region.
import { type CellType, cornerCountOf, linearOf } from "../geometry/cells.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf, typeOfCell } from "../geometry/mesh.ts";
import { PatchFit } from "./patch-fit.ts";
import type { Samples } from "./patch-samples.ts";
import { basisAt } from "./shape-functions.ts";

/** How many rings of cells a patch may gain to fix its polynomial. */
const MAX_RINGS = 2;

/** Patches are fitted when they are first needed. No patch holds cells of two of the mesh's regions. */
export class PatchRecovery {
  private readonly mesh: Mesh;
  private readonly samples: Samples;
  /** By corner node, the cells that share it. */
  private readonly cellsAt: number[][];
  private readonly types: CellType[] = [];
  /** By region, then corner node. */
  private readonly fits: (PatchFit | null | undefined)[][] = [];
  private readonly serving: (PatchFit[] | undefined)[][] = [];
  /** By cell type, then node: the weights of the corners. */
  private readonly blends = new Map<CellType, number[][]>();

  constructor(mesh: Mesh, samples: Samples) {
    this.mesh = mesh;
    this.samples = samples;
    this.cellsAt = Array.from({ length: nodeCountOf(mesh) }, () => []);
    for (let cell = 0; cell < countOf(mesh.cells); cell++)
      for (const corner of this.cornersOf(cell)) this.cellsAt[corner].push(cell);
  }

  /** At node `a` of a cell, as seen from that cell's region. A node between corners blends their polynomials. */
  atNode(cell: number, a: number): Float64Array {
    const { mesh } = this;
    const type = this.typeOf(cell);
    if (!this.blends.has(type)) {
      const blends = type.corners.map((xi) => basisAt(linearOf(type), xi).values);
      this.blends.set(type, blends);
    }
    const nodes = nodesOf(mesh.cells, cell);
    const total = new Float64Array(this.samples.width);
    this.blends.get(type)![a].forEach((weight, corner) => {
      const fits = Math.abs(weight) > 1e-12 ? this.fitsFor(nodes[corner], this.regionOf(cell)) : [];
      for (const fit of fits) fit.addTo(total, weight / fits.length, mesh.coordinates, nodes[a] * mesh.dimension);
    });
    return total;
  }

  /** At a reference point of a cell, from its nodes. */
  at(cell: number, xi: readonly number[]): Float64Array {
    const total = new Float64Array(this.samples.width);
    basisAt(this.typeOf(cell), xi).values.forEach((weight, a) => {
      if (Math.abs(weight) > 1e-12) this.atNode(cell, a).forEach((value, entry) => (total[entry] += weight * value));
    });
    return total;
  }

  private regionOf(cell: number): number {
    return this.mesh.regions?.[cell] ?? 0;
  }

  private typeOf(cell: number): CellType {
    const { start } = this.mesh.cells;
    return (this.types[start[cell + 1] - start[cell]] ??= typeOfCell(this.mesh, cell));
  }

  private cornersOf(cell: number): Int32Array {
    const { start, nodes } = this.mesh.cells;
    return nodes.subarray(start[cell], start[cell] + cornerCountOf(this.typeOf(cell)));
  }

  private cellsRound(node: number, region: number): number[] {
    return this.cellsAt[node].filter((cell) => this.regionOf(cell) === region);
  }

  private cornersOfAll(cells: readonly number[]): number[] {
    const corners = new Set<number>();
    for (const cell of cells) for (const corner of this.cornersOf(cell)) corners.add(corner);
    return [...corners];
  }

  /** Whether each facet at the node has one of these cells on either side. */
  private isInside(node: number, cells: readonly number[]): boolean {
    const { start, nodes } = this.mesh.cells;
    return cells.every((cell) =>
      linearOf(this.typeOf(cell)).facets.every(
        (facet) =>
          !facet.some((a) => nodes[start[cell] + a] === node) ||
          cells.some(
            (other) => other !== cell && facet.every((a) => this.cellsAt[nodes[start[cell] + a]].includes(other)),
          ),
      ),
    );
  }

  /** Over the cells round the node, and over further rings while those are too few. */
  private fitRound(node: number, region: number): PatchFit {
    let cells = this.cellsRound(node, region);
    for (let ring = 0; ; ring++) {
      const fit = new PatchFit(this.mesh, this.samples, cells, node);
      if (fit.complete || ring === MAX_RINGS) return fit;
      cells = [...new Set([...cells, ...this.cornersOfAll(cells).flatMap((own) => this.cellsRound(own, region))])];
    }
  }

  /** Null for a node on the boundary of the region. */
  private innerFit(node: number, region: number): PatchFit | null {
    const fits = (this.fits[region] ??= Array.from(this.cellsAt, () => undefined));
    if (fits[node] === undefined)
      fits[node] = this.isInside(node, this.cellsRound(node, region)) ? this.fitRound(node, region) : null;
    return fits[node];
  }

  /** A node on the boundary takes the patch of the nearest inner node of its cells, or the mean of several as near. */
  private fitsFor(node: number, region: number): PatchFit[] {
    const own = this.innerFit(node, region);
    if (own) return [own];
    const serving = (this.serving[region] ??= Array.from(this.cellsAt, () => undefined));
    if (serving[node]) return serving[node];
    const { dimension: d, coordinates } = this.mesh;
    const inner = this.cornersOfAll(this.cellsRound(node, region)).filter((other) => this.innerFit(other, region));
    const gaps = inner.map((other) =>
      Math.hypot(...coordinates.slice(other * d, (other + 1) * d).map((x, axis) => x - coordinates[node * d + axis])),
    );
    const nearest = inner.filter((_, k) => gaps[k] <= (1 + 1e-6) * Math.min(...gaps));
    const fits = nearest.map((other) => this.innerFit(other, region)!);
    return (serving[node] = fits.length > 0 ? fits : [this.fitRound(node, region)]);
  }
}
