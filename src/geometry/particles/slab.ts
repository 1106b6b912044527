// A drawn outline with a thickness along z, bounded by plane walls and two caps.
import { range, sum } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { capNames, checkFigures, type Figure, sideName } from "../drawing/figures.ts";
import { Layout } from "../drawing/layout.ts";
import { DEGREE, gapTo, lengthOf, pointOn, shareOf, type Span } from "../drawing/spans.ts";
import { PointSet } from "../meshers/arrangement.ts";
import { OUTSIDE } from "../meshers/triangulation.ts";
import { boundsOf, distance, distanceToSegment, type Point, turn } from "../polygon.ts";
import type { Container } from "./packing.ts";

export interface Specimen {
  shapes: readonly Figure[];
  /** It lies between z = 0 and here. */
  thickness: number;
  /** Points of the outline that get a row of nodes through the thickness, as for a support or a load. */
  marks?: readonly Point[];
}

/** The material lies on its left. Walls that meet share the very same end point. */
export interface Wall {
  from: Point;
  to: Point;
  length: number;
  /** Unit vectors in the plane. */
  along: Point;
  inward: Point;
  names: string[];
}

/** No chord spans more of an arc. */
const ARC_STEP = 45 * DEGREE;
/** In spacings: a mark that is nearer than this to a corner takes that corner's row of nodes. */
const MARK_REACH = 0.05;

function wallOf(from: Point, to: Point, names: string[]): Wall {
  const length = distance(from, to);
  const along = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  return { from, to, length, along, inward: [-along[1], along[0]], names };
}

/** The parameters at which a span is cut into walls. */
function breaksOf(span: Span, marks: readonly Point[], spacing: number): number[] {
  const length = lengthOf(span);
  const reach = MARK_REACH * spacing;
  const stops = [0];
  const marked = marks.filter((mark) => gapTo(span, mark) < reach).map((mark) => shareOf(span, mark));
  for (const share of marked.toSorted((a, b) => a - b))
    if (Math.min(share - stops[stops.length - 1], 1 - share) * length > reach) stops.push(share);
  const chords = span.arc ? Math.max(length / spacing, Math.abs(span.arc.sweep) / ARC_STEP) : 1;
  const breaks = stops.flatMap((start, at) => {
    const share = (stops[at + 1] ?? 1) - start;
    const count = Math.ceil(share * chords);
    return range(count).map((step) => start + (share * step) / count);
  });
  return [...breaks, 1];
}

/** How far a point lies along a wall, and how far on its inner side. */
export function wallCoordinates({ from, along, inward }: Wall, point: Point): [number, number] {
  const [x, y] = [point[0] - from[0], point[1] - from[1]];
  return [x * along[0] + y * along[1], x * inward[0] + y * inward[1]];
}

export class Slab implements Container {
  readonly walls: Wall[];
  readonly thickness: number;
  readonly area: number;
  readonly volume: number;
  readonly min: number[];
  readonly max: number[];
  /** Points nearer than this are one. */
  readonly snap: number;
  private readonly layout: Layout;

  /** Arcs become chords of about `spacing`. The shapes' own z and their regions are passed over. */
  constructor({ shapes, thickness, marks = [] }: Specimen, spacing: number, path: Path) {
    checkFigures(shapes, [...path, "shapes"]);
    const figures = shapes.filter(({ role }) => role !== "region");
    this.layout = new Layout(figures);
    this.snap = this.layout.snap;
    const corners = new PointSet(this.snap);
    this.walls = this.layout.borders.flatMap(({ span, owners, left }) => {
      const names = owners.flatMap(({ shape, edge }) => [sideName(figures[shape], edge), figures[shape].name]);
      const ends = breaksOf(span, marks, spacing).map((t) => corners.points[corners.numberOf(pointOn(span, t))]);
      if (left === OUTSIDE) ends.reverse();
      return ends.slice(1).flatMap((to, at) => (to === ends[at] ? [] : [wallOf(ends[at], to, names)]));
    });
    if (this.walls.length === 0)
      throw new InputError("The cuts leave nothing of the specimen.", { path: [...path, "shapes"] });
    const { min, max } = boundsOf(corners.points);
    this.min = [...min, 0];
    this.max = [...max, thickness];
    this.thickness = thickness;
    this.area = sum(this.walls.map(({ from, to }) => turn(min, from, to))) / 2;
    this.volume = this.area * thickness;
  }

  get surfaceArea(): number {
    return 2 * this.area + this.thickness * sum(this.walls.map(({ length }) => length));
  }

  contains(x: number, y: number): boolean {
    let inside = false;
    for (const { from: a, to: b } of this.walls)
      if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
    return inside;
  }

  readonly holds = (x: number, y: number, radius: number): boolean =>
    this.contains(x, y) && this.walls.every(({ from, to }) => distanceToSegment(x, y, from, to) >= radius);

  /** The names of the back (0) or front (1) over a point, which may lie on the outline. */
  capsAt(cap: number, point: Point): string[] {
    const { figures } = this.layout;
    const touches = (shape: number): boolean =>
      this.layout.covers(shape, point[0], point[1]) ||
      this.walls.some(
        ({ from, to, names }) =>
          names.includes(figures[shape].name) && distanceToSegment(point[0], point[1], from, to) <= this.snap,
      );
    return figures.flatMap((figure, shape) => (figure.role === "add" && touches(shape) ? [capNames(figure)[cap]] : []));
  }
}
