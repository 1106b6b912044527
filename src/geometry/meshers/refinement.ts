import { LIMITS } from "../../base/limits.ts";
import { between, type Bounds, boundsOf, distance, distanceToSegment, type Point, turn } from "../polygon.ts";
import { frameRound, nextHalfEdge, OUTSIDE, type Segment, Triangulation } from "./triangulation.ts";
import { type Wedge, wedgesOf } from "./wedges.ts";

/** Triangles with a smaller angle are refined, unless a sharp corner of the outline forces it. */
const TARGET_SINE = Math.sin((25 * Math.PI) / 180);
/** Between edges that meet at under this angle, triangles are left as thin as they come. */
const WEDGE_SINE = Math.sin((20 * Math.PI) / 180);
const MAX_ROUNDS = 200;
/** In element sizes. Nothing is refined for the sake of a shorter side, which ends any cascade. */
const FINEST = 1e-7;
/** The points of the frame come first, and are not part of the mesh. */
const FRAME = 4;

/** A straight edge between two corners. Its `twin` on a periodic side runs the same way, and is split alike. */
export interface DrawnEdge extends Segment {
  twin?: number;
}

/** The edges may meet only at their ends. Lengths are in units of the element size. */
export interface Drawn {
  corners: readonly Point[];
  edges: readonly DrawnEdge[];
  /** The size wanted at a point, if that can be below 1. */
  sizeAt?: (point: Point) => number;
}

export interface Refined {
  /** The corners come first. */
  points: Point[];
  /** Anticlockwise. */
  triangles: number[][];
  regions: number[];
  /** The pieces of the drawn edges, each with the number of its edge. */
  segments: { from: number; to: number; edge: number }[];
}

type Piece = Segment & { edge: number; twin?: Piece };

export function leastSine(a: Point, b: Point, c: Point): number {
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
  readonly segments: Piece[] = [];
  private readonly edges: DrawnEdge[];
  /** The drawn edge that a point lies on, for points between its corners. */
  private readonly edgeOf = new Map<number, DrawnEdge>();
  private readonly wedges: Map<DrawnEdge, Wedge<DrawnEdge>[]>;
  private readonly cornerEnd: number;
  private readonly sizeAt: Drawn["sizeAt"];

  constructor({ corners, edges, sizeAt }: Drawn) {
    this.points = frameRound(boundsOf(corners)).concat(corners);
    this.edges = edges.map((edge) => ({ ...edge, from: edge.from + FRAME, to: edge.to + FRAME }));
    this.cornerEnd = this.points.length;
    this.sizeAt = sizeAt;
    this.wedges = wedgesOf(this.points, this.edges, WEDGE_SINE);
    const pieces = edges.map((_, edge) => this.divide(edge));
    edges.forEach(
      ({ twin }, edge) => twin !== undefined && pieces[edge].forEach((piece, at) => (piece.twin = pieces[twin][at])),
    );
    this.fillLattice(boundsOf(corners));
  }

  private addOnEdge(edge: number, point: Point): number {
    this.edgeOf.set(this.points.length, this.edges[edge]);
    return this.points.push(point) - 1;
  }

  private divide(edge: number): Piece[] {
    const { from: start, to: end, left, right } = this.edges[edge];
    const [a, b] = [this.points[start], this.points[end]];
    const count = Math.max(1, Math.ceil(distance(a, b) - 0.25));
    for (let piece = 1, from = start; piece <= count; piece++) {
      const to = piece === count ? end : this.addOnEdge(edge, between(a, b, piece / count));
      this.segments.push({ from, to, left, right, edge });
      from = to;
    }
    return this.segments.slice(-count);
  }

  private fillLattice({ min, max }: Bounds): void {
    const rows = Math.max(1, Math.round((max[1] - min[1]) / (Math.sqrt(3) / 2)));
    const edges = this.edges.map((edge) => ({ ...edge, a: this.points[edge.from], b: this.points[edge.to] }));
    for (let row = 1; row < rows; row++) {
      const y = min[1] + ((max[1] - min[1]) * row) / rows;
      const near = edges.filter(({ a, b }) => Math.min(a[1], b[1]) < y + 1 && Math.max(a[1], b[1]) > y - 1);
      const crossings = near
        .filter(({ a, b }) => a[1] > y !== b[1] > y)
        .map(({ a, b, left, right }) => ({
          x: between(a, b, (y - a[1]) / (b[1] - a[1]))[0],
          entering: Number(left !== OUTSIDE) - Number(right !== OUTSIDE),
          falling: b[1] < a[1],
        }))
        .toSorted((first, second) => first.x - second.x);
      const shift = min[0] + (row % 2) / 2;
      for (let span = 0, depth = 0; span + 1 < crossings.length; span++) {
        depth += crossings[span].falling ? crossings[span].entering : -crossings[span].entering;
        for (let x = Math.ceil(crossings[span].x - shift) + shift; depth > 0 && x < crossings[span + 1].x; x++) {
          if (near.every(({ a, b }) => distanceToSegment(x, y, a, b) > 0.6)) this.points.push([x, y]);
        }
      }
    }
  }

  /** Next to a corner, segments are split at a power of two from it, so that its two edges end up split alike. */
  private split(piece: Piece, given: number | undefined): void {
    const length = distance(this.points[piece.from], this.points[piece.to]);
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    const [fromCorner, toCorner] = [piece.from < this.cornerEnd, piece.to < this.cornerEnd];
    const share = given ?? (fromCorner === toCorner ? 0.5 : fromCorner ? shell : 1 - shell);
    const [rest, twinRest] = (piece.twin ? [piece, piece.twin] : [piece]).map((own) => {
      const middle = this.addOnEdge(own.edge, between(this.points[own.from], this.points[own.to], share));
      const second = { ...own, from: middle };
      own.to = middle;
      this.segments.push(second);
      return second;
    });
    if (twinRest) [rest.twin, twinRest.twin] = [twinRest, rest];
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
    const apex = [first.from, first.to].find((end) => end === second.from || end === second.to);
    if (apex === undefined) return TARGET_SINE;
    const [toP, toQ] = [p, q].map((point) => distance(this.points[apex], this.points[point]));
    if (Math.abs(toP - toQ) > 1e-6 * toP) return TARGET_SINE;
    const chord = distance(this.points[p], this.points[q]) / toP;
    const sine = chord * Math.sqrt(1 - chord ** 2 / 4);
    return Math.min(TARGET_SINE, Math.max(0.85 * chord, sine > WEDGE_SINE * (1 + 1e-6) ? WEDGE_SINE : 0));
  }

  /** The wedge that a triangle lies in, with a side on one of its edges. */
  private wedgeOf({ segmentAt, corners }: Triangulation, triangle: number): Wedge<DrawnEdge> | undefined {
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const facing = corners[nextHalfEdge(nextHalfEdge(side))];
      const holds = (edge: DrawnEdge): boolean =>
        edge === this.edgeOf.get(facing) || edge.from === facing || edge.to === facing;
      const wedge = this.wedges
        .get(this.edges[this.segments[segmentAt[side]]?.edge])
        ?.find(({ edges }) => edges.some(holds));
      if (wedge) return wedge;
    }
    return undefined;
  }

  /** Where on a piece of a wedge's edge the distance from its apex is that of `point`, if anywhere. */
  private levelWith(point: Point, { from, to }: Piece, { apex }: Wedge<DrawnEdge>): number | undefined {
    const [own, start, end] = [point, this.points[from], this.points[to]].map((other) =>
      distance(this.points[apex], other),
    );
    const share = (own - start) / (end - start);
    return share > 1e-6 && share < 1 - 1e-6 ? share : undefined;
  }

  /** The triangles that are too large or too thin, largest first. */
  private poorTriangles(triangulation: Triangulation): number[] {
    const poor: { triangle: number; radius: number }[] = [];
    for (const triangle of triangulation.inside) {
      const corners = triangulation.cornersOf(triangle);
      const sides = corners.map((corner, i) => distance(this.points[corner], this.points[corners[(i + 1) % 3]]));
      const shortest = sides.indexOf(Math.min(...sides));
      const { radius } = triangulation.circumcircle(triangle);
      const thin =
        sides[shortest] < 2 * radius * this.requiredSine(corners[shortest], corners[(shortest + 1) % 3]) &&
        sides[shortest] > FINEST &&
        !this.wedgeOf(triangulation, triangle);
      const size =
        this.sizeAt?.(
          [0, 1].map((axis) => corners.reduce((mean, corner) => mean + this.points[corner][axis] / 3, 0)),
        ) ?? 1;
      if (thin || Math.max(...sides) > 1.6 * size) poor.push({ triangle, radius });
    }
    return poor.toSorted((a, b) => b.radius - a.radius).map(({ triangle }) => triangle);
  }

  /** One round; false if nothing was left to mend. */
  private improve(triangulation: Triangulation): boolean {
    const { corners, segmentAt, regions } = triangulation;
    const countBefore = this.points.length;
    /** The pieces to split, and where if that matters. */
    const crowded = new Map<Piece, number | undefined>();
    const claimed = new Set<number>();
    segmentAt.forEach((segment, edge) => {
      if (segment < 0 || regions[Math.floor(edge / 3)] === OUTSIDE) return;
      const facing = this.points[corners[nextHalfEdge(nextHalfEdge(edge))]];
      if (!this.crowds(facing, segment, -0.5)) return;
      const wedge = this.wedgeOf(triangulation, Math.floor(edge / 3));
      crowded.set(this.segments[segment], wedge && this.levelWith(facing, this.segments[segment], wedge));
      claimed.add(Math.floor(edge / 3));
    });
    for (const triangle of this.poorTriangles(triangulation)) {
      if (claimed.has(triangle)) continue;
      const { centre } = triangulation.circumcircle(triangle);
      const { triangles, rim, holds } = triangulation.cavity(triangle, centre);
      if (triangles.some((other) => claimed.has(other))) continue;
      const hidden = (edge: number): boolean =>
        turn(this.points[corners[nextHalfEdge(edge)]], this.points[corners[edge]], centre) <= 0;
      const blockers = rim.filter((edge) => this.crowds(centre, segmentAt[edge], 0) || (!holds && hidden(edge)));
      for (const piece of blockers.map((edge) => this.segments[segmentAt[edge]]))
        crowded.set(piece, crowded.get(piece));
      if (holds && blockers.length === 0) this.points.push(centre);
      for (const other of triangles) claimed.add(other);
    }
    for (const [piece, share] of crowded) {
      crowded.delete(piece.twin!);
      this.split(piece, share);
    }
    return this.points.length > countBefore;
  }

  refine(): Triangulation | undefined {
    for (let round = 0; 2 * this.points.length <= LIMITS.macroCells; round++) {
      const triangulation = new Triangulation(this.points, this.segments);
      if (round === MAX_ROUNDS || !this.improve(triangulation)) return triangulation;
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
        if (this.edgeOf.has(node) || fan.length === 0) continue;
        const mean = [0, 1].map((axis) => fan.reduce((total, [b]) => total + points[b][axis], 0) / fan.length);
        if (distance(mean, points[node]) < 1e-9) continue;
        const quality = (at: Point): number => Math.min(...fan.map(([b, c]) => leastSine(at, points[b], points[c])));
        if (quality(mean) > quality(points[node])) points[node] = mean;
      }
    }
  }
}

/** Triangles in the regions of a drawing, or nothing if they grow past the limit. */
export function refine(drawn: Drawn): Refined | undefined {
  const mesher = new Mesher(drawn);
  const triangulation = mesher.refine();
  if (!triangulation) return undefined;
  const triangles = triangulation.inside.map((triangle) => triangulation.cornersOf(triangle));
  mesher.smooth(triangles);
  return {
    points: mesher.points.slice(FRAME),
    triangles: triangles.map((corners) => corners.map((corner) => corner - FRAME)),
    regions: triangulation.inside.map((triangle) => triangulation.regions[triangle]),
    segments: mesher.segments.map(({ from, to, edge }) => ({ from: from - FRAME, to: to - FRAME, edge })),
  };
}
