// What a drawing's shapes leave of each other: the material over each point, and the lines along which that changes.
import { range } from "../../base/arrays.ts";
import { PointSet } from "../meshers/arrangement.ts";
import { OUTSIDE } from "../meshers/triangulation.ts";
import { distance, type Point } from "../polygon.ts";
import { capNames, type Figure, figureBounds, isInReach, snapOf, spansOf } from "./figures.ts";
import { encloses, forNearPairs, headingOn, lengthOf, meetings, partOf, pointOn, polar } from "./spans.ts";
import { shareOf, type Span } from "./spans.ts";

/**
 * What lies over a point of the plane, by slab: `OUTSIDE`, 0 for the base region, or the number from 1 of a region's
 * shape among those. A 2D drawing has a single slab.
 */
export type Column = number[];

/** A stretch of edge that no other crosses, between two different columns. */
export interface Border {
  span: Span;
  /** The edges that run along it, by the number of their shape. */
  owners: { shape: number; edge: number }[];
  /** Numbers of columns, or `OUTSIDE`. */
  left: number;
  right: number;
}

export class Layout {
  readonly figures: readonly Figure[];
  readonly snap: number;
  /** The z between which the slabs lie. */
  readonly levels: number[];
  readonly columns: Column[] = [];
  readonly borders: Border[];
  /** By shape, its first slab and the one after its last. */
  private readonly slabs: number[][];
  private readonly outlines: { spans: Span[]; min: number[]; max: number[] }[];
  private readonly columnOfCover = new Map<string, number>();
  private readonly columnOfContent = new Map<string, number>();

  /** Without a height, the shapes' own z are passed over. */
  constructor(figures: readonly Figure[], height?: number) {
    this.figures = figures;
    this.snap = snapOf(figures);
    const ranges = figures.map(
      ({ role, z }) => (height && z) || (role === "add" ? [0, height ?? 1] : [-Infinity, Infinity]),
    );
    const slack = height ? this.snap : 0;
    this.levels = ranges
      .flat()
      .filter(Number.isFinite)
      .toSorted((a, b) => a - b)
      .filter((level, index, all) => index === 0 || level - all[index - 1] > slack);
    this.slabs = ranges.map((ends) => ends.map((z) => this.levels.findLastIndex((level) => level <= z)));
    this.outlines = figures.map((figure) => ({ spans: spansOf(figure), ...figureBounds([figure]) }));
    this.borders = this.joined(this.visiblePieces());
  }

  reaches(shape: number, slab: number): boolean {
    return this.slabs[shape][0] <= slab && slab < this.slabs[shape][1];
  }

  covers(shape: number, x: number, y: number): boolean {
    const { spans, min, max } = this.outlines[shape];
    return x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1] && encloses(spans, x, y);
  }

  /** The names of the shapes' ends that lie at a level over a point. */
  capsAt(level: number, x: number, y: number): string[] {
    return this.figures.flatMap((figure, shape) => {
      const end = this.slabs[shape].indexOf(level);
      return end >= 0 && capNames(figure).length > 0 && this.covers(shape, x, y) ? [capNames(figure)[end]] : [];
    });
  }

  /** The number of the column over a point, or `OUTSIDE` if it is empty. */
  columnAt(x: number, y: number): number {
    const cover = range(this.figures.length).filter((shape) => this.covers(shape, x, y));
    const key = cover.join();
    if (!this.columnOfCover.has(key)) this.columnOfCover.set(key, this.numberOf(this.columnUnder(cover)));
    return this.columnOfCover.get(key)!;
  }

  /** On which side of a border the material is, where it is on one side only. */
  solidSide({ left, right }: Border): "left" | "right" | undefined {
    const solid = (column: number, slab: number): boolean => (this.columns[column]?.[slab] ?? OUTSIDE) !== OUTSIDE;
    const slab = range(this.levels.length).find((own) => solid(left, own) !== solid(right, own));
    return slab === undefined ? undefined : solid(left, slab) ? "left" : "right";
  }

  /** The last shape that adds or cuts decides whether there is material, and the last region which. */
  private columnUnder(cover: number[]): Column {
    const { figures, levels } = this;
    const marking = figures.filter(({ role }) => role === "region");
    const shaping = cover.filter((shape) => figures[shape].role !== "region");
    return range(levels.length - 1).map((slab) => {
      if (figures[shaping.findLast((shape) => this.reaches(shape, slab)) ?? -1]?.role !== "add") return OUTSIDE;
      const region = cover.findLast((shape) => figures[shape].role === "region" && this.reaches(shape, slab));
      return region === undefined ? 0 : 1 + marking.indexOf(figures[region]);
    });
  }

  private numberOf(column: Column): number {
    if (column.every((region) => region === OUTSIDE)) return OUTSIDE;
    const key = column.join();
    if (!this.columnOfContent.has(key)) this.columnOfContent.set(key, this.columns.push(column) - 1);
    return this.columnOfContent.get(key)!;
  }

  /** Every edge cut where others meet it, in order along the edge. Of pieces that coincide, the first stays. */
  private visiblePieces(): Border[] {
    const { snap } = this;
    const edges = this.outlines.flatMap((outline, shape) =>
      (isInReach(outline, snap) ? outline.spans : []).map((span, edge) => ({ span, shape, edge })),
    );
    const cuts = edges.map((): number[] => []);
    const spans = edges.map(({ span }) => span);
    forNearPairs(spans, 2 * snap, (i, j) => {
      if (edges[i].shape === edges[j].shape) return;
      for (const point of meetings(spans[i], spans[j], snap))
        for (const own of [i, j]) cuts[own].push(shareOf(spans[own], point));
    });

    const set = new PointSet(4 * snap);
    const pieces = new Map<string, Border>();
    edges.forEach(({ span: whole, shape, edge }, index) => {
      const least = (4 * snap) / lengthOf(whole);
      const inner = cuts[index].filter((t) => t > least && t < 1 - least).toSorted((a, b) => a - b);
      const stops = [0, ...inner.filter((t, at) => at === 0 || t - inner[at - 1] > least), 1];
      for (let stop = 1; stop < stops.length; stop++) {
        const part = partOf(whole, stops[stop - 1], stops[stop]);
        const middle = pointOn(part, 0.5);
        const [from, to, centre] = [part.from, part.to, middle].map((point) => set.numberOf(point));
        const key = [Math.min(from, to), Math.max(from, to), centre].join();
        if (!pieces.has(key)) {
          const beside = (side: number): Point => polar(middle, 5 * side * snap, headingOn(part, 0.5) + Math.PI / 2);
          const [left, right] = [beside(1), beside(-1)].map(([x, y]) => this.columnAt(x, y));
          pieces.set(key, { span: { ...part, from: set.points[from], to: set.points[to] }, owners: [], left, right });
        }
        pieces.get(key)!.owners.push({ shape, edge });
      }
    });
    return [...pieces.values()].filter(({ left, right }) => left !== right);
  }

  /** Undoes the cuts that only hidden edges made. */
  private joined(pieces: Border[]): Border[] {
    const ends = new Map<Point, number>();
    for (const { span } of pieces) for (const end of [span.from, span.to]) ends.set(end, (ends.get(end) ?? 0) + 1);
    const shaping = ({ owners }: Border): string =>
      JSON.stringify(owners.filter(({ shape }, index) => index === 0 || this.figures[shape].role !== "region"));
    const borders: Border[] = [];
    for (const piece of pieces) {
      const last = borders.at(-1);
      const { from, to, arc } = piece.span;
      if (last?.span.to !== from || ends.get(from) !== 2 || shaping(last) !== shaping(piece)) borders.push(piece);
      else
        last.span = {
          from: last.span.from,
          to,
          arc: arc && { ...last.span.arc!, sweep: last.span.arc!.sweep + arc.sweep },
        };
    }
    return borders.filter(({ span }) => span.arc || distance(span.from, span.to) > 0);
  }
}

/** The places where two borders enclose material at an angle under `limit` radians, the sharpest first. */
export function sharpCorners({ borders }: Layout, limit: number): { point: Point; angle: number }[] {
  const rays = new Map<Point, { heading: number; solid: boolean }[]>();
  for (const { span, left, right } of borders) {
    for (const [end, own, column] of [
      [span.from, span, left],
      [span.to, partOf(span, 1, 0), right],
    ] as const) {
      // A little way along, so that lines that leave in the same direction are still in order.
      const heading = headingOn(own, 1e-4);
      const turned = Math.atan2(Math.sin(heading), Math.cos(heading));
      rays.set(end, [...(rays.get(end) ?? []), { heading: turned, solid: column !== OUTSIDE }]);
    }
  }
  const corners = [...rays].flatMap(([point, own]) =>
    own
      .toSorted((a, b) => a.heading - b.heading)
      .map(({ heading, solid }, index, all) => {
        const next = all[index + 1]?.heading ?? all[0].heading + 2 * Math.PI;
        return { point, angle: solid ? next - heading : Infinity };
      }),
  );
  return corners.filter(({ angle }) => angle < limit).toSorted((a, b) => a.angle - b.angle);
}
