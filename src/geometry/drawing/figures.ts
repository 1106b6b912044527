// The shapes of a drawn part.
import { InputError, type Path } from "../../base/errors.ts";
import { briefPoint, grouped } from "../../base/text.ts";
import { type Bounds, boundsOf, distance, edgesOf } from "../polygon.ts";
import { circleSpan, DEGREE, forNearPairs, meetings, type Span, spanBounds, spanOf } from "./spans.ts";

export type Role = "add" | "cut" | "region";

export type Outline =
  /** Closed. `arcs` has the degrees through which each edge turns, anticlockwise if positive. */
  | { type: "path"; points: number[][]; arcs?: number[] }
  | { type: "rectangle"; corner: number[]; size: number[] }
  | { type: "circle"; center: number[]; radius: number };

export type Figure = Outline & {
  name: string;
  role: Role;
  /** In 3D, the levels between which it lies. */
  z?: number[];
};

/** Smaller elements round a point, along an edge or outline, or within a shape. */
export interface Refinement {
  at?: number[];
  radius?: number;
  on?: string;
  in?: string;
  size: number;
}

export interface Drawing {
  shapes: Figure[];
  size: number;
  refine?: Refinement[];
  /** The cells of a structured grid along its first two sides. */
  mapped?: number[];
  height?: number;
  layers?: number;
}

export const MAX_DRAWN_EDGES = 4000;
/** For a mapped grid, every choice of four corners among them is tried. */
const MAX_MAPPED_EDGES = 12;
/** Details below this share of the drawing's size cannot be told from touching. */
const RESOLVED = 1e-7;

/** Those of a rectangle run anticlockwise from its lower left; a circle has none. */
export function cornersOfFigure(figure: Outline): number[][] {
  if (figure.type !== "rectangle") return figure.type === "path" ? figure.points : [];
  const [[x, y], [width, height]] = [figure.corner, figure.size];
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export function spansOf(figure: Outline): Span[] {
  if (figure.type === "circle") return [circleSpan(figure.center, figure.radius)];
  const arcs = figure.type === "path" ? figure.arcs : undefined;
  return edgesOf(cornersOfFigure(figure)).map(([from, to], edge) => spanOf(from, to, (arcs?.[edge] ?? 0) * DEGREE));
}

/** The boundary name of the edge that starts at corner `edge`; names count from 1. */
export function sideName({ name }: Pick<Figure, "name">, edge: number): string {
  return `${name}:${edge + 1}`;
}

/** In 3D, the names of its lower and upper end. A cut right through has none. */
export function capNames({ name, role, z }: Figure): string[] {
  return role === "add" || (role === "cut" && z) ? [`${name}:back`, `${name}:front`] : [];
}

export function figureBounds(figures: readonly Outline[]): Bounds {
  return boundsOf(
    figures
      .flatMap(spansOf)
      .map(spanBounds)
      .flatMap(({ min, max }) => [min, max]),
  );
}

/** The box round what is added, or round everything if nothing is. */
export function partBounds(figures: readonly Figure[]): Bounds {
  const added = figures.filter(({ role }) => role === "add");
  return figureBounds(added.length > 0 ? added : figures);
}

export function snapOf(figures: readonly Figure[]): number {
  const { min, max } = partBounds(figures);
  return RESOLVED * distance(min, max);
}

/** Further out, rounding would be coarser than the snapping distance. */
export function isInReach({ min, max }: Bounds, snap: number): boolean {
  return Math.max(...[...min, ...max].map(Math.abs)) < 1e13 * snap && snap < 1e100;
}

/** Why a drawing cannot have a mapped grid, whatever its counts. */
export function obstacleToMapping({ shapes, refine = [] }: Pick<Drawing, "shapes" | "refine">): string | undefined {
  const edges = spansOf(shapes[0]).length;
  if (shapes.length > 1) return "it has more than one shape";
  if (edges < 4 || edges > MAX_MAPPED_EDGES) return `its outline needs 4 to ${MAX_MAPPED_EDGES} corners`;
  return refine.length > 0 ? "it has local refinements" : undefined;
}

function checkPath(figure: Figure & { type: "path" }, snap: number, path: Path): void {
  const { name, points, arcs } = figure;
  if (arcs && arcs.length !== points.length) {
    throw new InputError(`The path has ${points.length} edges, so give as many angles.`, { path: [...path, "arcs"] });
  }
  const fail = (problem: string, point: readonly number[]): never => {
    throw new InputError(`${problem} at ${briefPoint(point)}. Move or delete a corner there.`, { path, point });
  };
  const spans = spansOf(figure);
  for (const { from, to } of spans) if (distance(from, to) <= 4 * snap) fail(`Two corners of "${name}" coincide`, from);
  if (points.length === 2 && Math.abs((spans[0].arc?.sweep ?? 0) + (spans[1].arc?.sweep ?? 0)) < 1e-6) {
    throw new InputError(`"${name}" encloses nothing. Add a corner, or bend an edge.`, { path, point: points[0] });
  }
  forNearPairs(spans, 2 * snap, (i, j) => {
    const shared = [spans[i].from, spans[i].to].filter((end) => end === spans[j].from || end === spans[j].to);
    const point = meetings(spans[i], spans[j], snap).find((found) => !shared.includes(found));
    if (point) fail(`"${name}" crosses itself: edges ${i + 1} and ${j + 1} meet`, point);
  });
}

/** Shapes may overlap each other freely, but none may cross itself. */
export function checkFigures(figures: readonly Figure[], path: Path): void {
  if (!figures.some(({ role }) => role === "add"))
    throw new InputError("Nothing is drawn that adds material. Draw a part.", { path });
  const edges = figures.reduce((total, figure) => total + (cornersOfFigure(figure).length || 1), 0);
  if (edges > MAX_DRAWN_EDGES) {
    throw new InputError(`The drawing has ${grouped(edges)} edges, past the limit of ${grouped(MAX_DRAWN_EDGES)}.`, {
      path,
    });
  }
  const snap = snapOf(figures);
  figures.forEach((figure, index) => {
    const { name, z } = figure;
    const own = [...path, index];
    if (figures.findIndex((other) => other.name === name) < index)
      throw new InputError(`Two shapes are named "${name}".`, { path: [...own, "name"] });
    if (z && z[0] >= z[1])
      throw new InputError(`"${name}" must end at a greater z than it starts at.`, { path: [...own, "z"] });
    if (figure.type === "path") checkPath(figure, snap, own);
    const { min, max } = figureBounds([figure]);
    if (!isInReach({ min, max }, snap))
      throw new InputError(`"${name}" reaches more than the limit of a million part sizes from the origin.`, {
        path: own,
      });
    if (Math.min(max[0] - min[0], max[1] - min[1]) < 10 * snap)
      throw new InputError(`"${name}" is thinner than the limit of a millionth of the part.`, {
        path: own,
        point: min,
      });
  });
}
