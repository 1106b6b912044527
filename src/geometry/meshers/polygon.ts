import { range } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { type Mesh, meshOf } from "../mesh.ts";
import { between, boundsOf, distance, distanceToSegment, edgesOf, type Point, type Ring } from "../polygon.ts";
import { signedArea, turn } from "../polygon.ts";
import { checkOutline, edgeName, ringName } from "./outline.ts";
import { nextHalfEdge, type Segment, Triangulation } from "./triangulation.ts";

/** Triangles with a smaller angle are refined, unless a sharp corner of the outline forces it. */
const TARGET_SINE = Math.sin((25 * Math.PI) / 180);
const MAX_ROUNDS = 200;
/** The points of the frame come first, and are not part of the mesh. */
const FRAME = 4;

/** An edge as drawn. `start` and `end` are point numbers. */
interface DrawnEdge {
  start: number;
  end: number;
  names: string[];
}

function leastSine(a: Point, b: Point, c: Point): number {
  const [ab, bc, ca] = [distance(a, b), distance(b, c), distance(c, a)];
  return (turn(a, b, c) * Math.min(ab, bc, ca)) / (ab * bc * ca);
}

/**
 * Delaunay refinement (Ruppert 1995) from an equilateral lattice, in rounds: each inserts the circumcentres of poor
 * triangles whose cavities do not overlap, splits the segments that they crowd, and triangulates again. Works in units
 * of the element size.
 */
class Mesher {
  readonly points: Point[];
  readonly segments: (Segment & { edge: DrawnEdge })[] = [];
  /** The drawn edge that a point lies on, for points between its corners. */
  private readonly edgeOf = new Map<number, DrawnEdge>();
  private readonly cornerEnd: number;

  constructor(rings: readonly Ring[]) {
    const { min, max } = boundsOf(rings[0]);
    const margin = distance(min, max);
    this.points = range(FRAME).map((i) => [0, 1].map((k) => ((i >> k) & 1 ? max[k] + margin : min[k] - margin)));
    const edges = rings.flatMap((vertices, ring) => {
      const first = this.points.push(...vertices) - vertices.length;
      const partOnLeft = signedArea(vertices) > 0 === (ring === 0);
      return vertices.map((_, index): DrawnEdge => {
        const ends = [first + index, first + ((index + 1) % vertices.length)];
        const [start, end] = partOnLeft ? ends : ends.toReversed();
        return { start, end, names: [edgeName(ring, index), ringName(ring)] };
      });
    });
    this.cornerEnd = this.points.length;
    for (const edge of edges) this.divide(edge);
    this.fillLattice(rings);
  }

  private addOnEdge(edge: DrawnEdge, point: Point): number {
    this.edgeOf.set(this.points.length, edge);
    return this.points.push(point) - 1;
  }

  private divide(edge: DrawnEdge): void {
    const [a, b] = [this.points[edge.start], this.points[edge.end]];
    const pieces = Math.max(1, Math.ceil(distance(a, b) - 0.25));
    for (let piece = 1, from = edge.start; piece <= pieces; piece++) {
      const to = piece === pieces ? edge.end : this.addOnEdge(edge, between(a, b, piece / pieces));
      this.segments.push({ from, to, edge });
      from = to;
    }
  }

  private fillLattice(rings: readonly Ring[]): void {
    const { min, max } = boundsOf(rings[0]);
    const rows = Math.max(1, Math.round((max[1] - min[1]) / (Math.sqrt(3) / 2)));
    const edges = rings.flatMap(edgesOf);
    for (let row = 1; row < rows; row++) {
      const y = min[1] + ((max[1] - min[1]) * row) / rows;
      const near = edges.filter(([a, b]) => Math.min(a[1], b[1]) < y + 1 && Math.max(a[1], b[1]) > y - 1);
      const crossings = near
        .filter(([a, b]) => a[1] > y !== b[1] > y)
        .map(([a, b]) => between(a, b, (y - a[1]) / (b[1] - a[1]))[0])
        .toSorted((left, right) => left - right);
      const shift = min[0] + (row % 2) / 2;
      for (let span = 0; span < crossings.length; span += 2) {
        for (let x = Math.ceil(crossings[span] - shift) + shift; x < crossings[span + 1]; x++) {
          if (near.every(([a, b]) => distanceToSegment(x, y, a, b) > 0.6)) this.points.push([x, y]);
        }
      }
    }
  }

  /** Next to a corner, segments are split at a power of two from it, so that its two edges end up split alike. */
  private split(index: number): void {
    const { from, to, edge } = this.segments[index];
    const length = distance(this.points[from], this.points[to]);
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    const [fromCorner, toCorner] = [from < this.cornerEnd, to < this.cornerEnd];
    const share = fromCorner === toCorner ? 0.5 : fromCorner ? shell : 1 - shell;
    const middle = this.addOnEdge(edge, between(this.points[from], this.points[to], share));
    this.segments[index] = { from, to: middle, edge };
    this.segments.push({ from: middle, to, edge });
  }

  /** True if the point sees the segment under an angle whose cosine is below `cosine`. */
  private crowds(point: Point, segment: number, cosine: number): boolean {
    const a = this.points[this.segments[segment].from];
    const b = this.points[this.segments[segment].to];
    const dot = (a[0] - point[0]) * (b[0] - point[0]) + (a[1] - point[1]) * (b[1] - point[1]);
    return dot < cosine * distance(a, point) * distance(b, point);
  }

  /**
   * The sine below which a triangle on the side pq is too thin. Where p and q face each other across a sharp drawn
   * corner, that corner sets the standard, or refining would never end.
   */
  private requiredSine(p: number, q: number): number {
    const [first, second] = [this.edgeOf.get(p), this.edgeOf.get(q)];
    if (!first || !second || first === second) return TARGET_SINE;
    const apex = first.end === second.start ? first.end : first.start === second.end ? first.start : -1;
    if (apex < 0) return TARGET_SINE;
    const [toP, toQ] = [p, q].map((point) => distance(this.points[apex], this.points[point]));
    if (Math.abs(toP - toQ) > 1e-6 * toP) return TARGET_SINE;
    return Math.min(TARGET_SINE, (0.85 * distance(this.points[p], this.points[q])) / toP);
  }

  /** The triangles that are too large or too thin, largest first. */
  private poorTriangles(triangulation: Triangulation): number[] {
    const poor: { triangle: number; radius: number }[] = [];
    for (const triangle of triangulation.inside) {
      const corners = triangulation.cornersOf(triangle);
      const sides = corners.map((corner, i) => distance(this.points[corner], this.points[corners[(i + 1) % 3]]));
      const shortest = sides.indexOf(Math.min(...sides));
      const { radius } = triangulation.circumcircle(triangle);
      const thin = sides[shortest] < 2 * radius * this.requiredSine(corners[shortest], corners[(shortest + 1) % 3]);
      if (thin || Math.max(...sides) > 1.6) poor.push({ triangle, radius });
    }
    return poor.toSorted((a, b) => b.radius - a.radius).map(({ triangle }) => triangle);
  }

  /** One round; false if nothing was left to mend. */
  private improve(triangulation: Triangulation): boolean {
    const { corners, segmentAt } = triangulation;
    const countBefore = this.points.length;
    const crowded = new Set<number>();
    const claimed = new Set<number>();
    segmentAt.forEach((segment, edge) => {
      if (segment < 0 || !this.crowds(this.points[corners[nextHalfEdge(nextHalfEdge(edge))]], segment, -0.5)) return;
      crowded.add(segment);
      claimed.add(Math.floor(edge / 3));
    });
    for (const triangle of this.poorTriangles(triangulation)) {
      if (claimed.has(triangle)) continue;
      const { centre } = triangulation.circumcircle(triangle);
      const { triangles, rim, holds } = triangulation.cavity(triangle, centre);
      if (triangles.some((other) => claimed.has(other))) continue;
      const hidden = (segment: number): boolean =>
        turn(this.points[this.segments[segment].from], this.points[this.segments[segment].to], centre) <= 0;
      const blockers = rim.filter((segment) => this.crowds(centre, segment, 0) || (!holds && hidden(segment)));
      for (const segment of blockers) crowded.add(segment);
      if (holds && blockers.length === 0) this.points.push(centre);
      for (const other of triangles) claimed.add(other);
    }
    for (const segment of crowded) this.split(segment);
    return this.points.length > countBefore;
  }

  /** Anticlockwise triangles, or nothing if they grow past the limit. */
  refine(): number[][] | undefined {
    for (let round = 0; 2 * this.points.length <= LIMITS.macroCells; round++) {
      const triangulation = new Triangulation(this.points, this.segments);
      if (round === MAX_ROUNDS || !this.improve(triangulation)) {
        return triangulation.inside.map((triangle) => triangulation.cornersOf(triangle));
      }
    }
    return undefined;
  }

  /** Moves each inner point to the mean of its neighbours, where that widens the least angle round it. */
  smooth(triangles: readonly number[][]): void {
    const { points } = this;
    const fans: [number, number][][] = points.map(() => []);
    for (const [a, b, c] of triangles) {
      fans[a].push([b, c]);
      fans[b].push([c, a]);
      fans[c].push([a, b]);
    }
    for (let sweep = 0; sweep < 3; sweep++) {
      for (let node = this.cornerEnd; node < points.length; node++) {
        const fan = fans[node];
        if (this.edgeOf.has(node)) continue;
        const mean = [0, 1].map((axis) => fan.reduce((total, [b]) => total + points[b][axis], 0) / fan.length);
        if (distance(mean, points[node]) < 1e-9) continue;
        const quality = (at: Point): number => Math.min(...fan.map(([b, c]) => leastSine(at, points[b], points[c])));
        if (quality(mean) > quality(points[node])) points[node] = mean;
      }
    }
  }
}

/** Triangles with sides of about `size` in a polygon with holes. Edges are named by `edgeName` and `ringName`. */
export function polygonMesh(outline: Ring, holes: readonly Ring[], size: number, path: Path): Mesh {
  const rings = [outline, ...holes];
  checkOutline(rings, path);
  const tooFine = new InputError(
    `The mesh would have more than the limit of ${grouped(LIMITS.macroCells)} triangles. ` +
      "Choose a larger size, or widen the narrowest gaps of the outline.",
    { path: [...path, "size"] },
  );
  const area = holes.reduce((rest, hole) => rest - Math.abs(signedArea(hole)), Math.abs(signedArea(outline)));
  const perimeter = rings.flatMap(edgesOf).reduce((total, [a, b]) => total + distance(a, b), 0);
  if (area / (0.433 * size ** 2) + perimeter / size > LIMITS.macroCells) throw tooFine;

  const { min, max } = boundsOf(outline);
  const unit = Math.min(size, distance(min, max));
  const mesher = new Mesher(rings.map((ring) => ring.map(([x, y]) => [(x - min[0]) / unit, (y - min[1]) / unit])));
  const triangles = mesher.refine();
  if (!triangles) throw tooFine;
  mesher.smooth(triangles);

  const drawn = rings.flat();
  const points = mesher.points
    .slice(FRAME)
    .map(([x, y], node) => drawn[node] ?? [min[0] + x * unit, min[1] + y * unit]);
  const names = new Map(mesher.segments.map(({ from, edge }) => [from - FRAME, edge.names]));
  const cells = triangles.map((corners) => corners.map((corner) => corner - FRAME));
  return meshOf(points, cells, ([from]) => names.get(from)!);
}
