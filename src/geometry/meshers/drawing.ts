// Meshes of a drawn part: triangles or quads, and in 3D their extrusions.
import { clamp, range, sum } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { type Curve, lineCurve } from "../curves.ts";
import { capNames, checkFigures, type Drawing, partBounds, sideName, spansOf } from "../drawing/figures.ts";
import { Layout, sharpCorners } from "../drawing/layout.ts";
import { DEGREE, forNearPairs, gapTo, lengthOf, nearestOn, pointOn, type Span } from "../drawing/spans.ts";
import { BASE_REGION, type Mesh, meshOf } from "../mesh.ts";
import { type Point, turn } from "../polygon.ts";
import { PROMISED_ANGLE } from "../quality.ts";
import { extruded } from "./extrusion.ts";
import { gridCore } from "./grid-core.ts";
import { localSizes } from "./local-sizes.ts";
import { planarMesh } from "./planar.ts";
import { quadsOf, sideKey, type Tiling } from "./quads.ts";
import { OUTSIDE } from "./triangulation.ts";

/** No side of a cell spans more of an arc: a circle has at least 32. */
const ARC_STEP = 11.25 * DEGREE;
const LEAST_ANGLE = PROMISED_ANGLE * DEGREE;
const FINEST_ARC_STEP = 0.25 * DEGREE;
/** In snapping distances. A flatter arc is taken as straight, since its chords could not be told from a tangent. */
const LEAST_SAG = 300;
/** Refining stops at sides of 1.6 sizes, which leaves the typical one larger than was asked for. */
const GRADED_SHARE = 0.9;
/** Each column is three regions to the mesher of triangles: off the grid core, and its two colours. */
const COLOURS = 3;
const SAMPLES = 20;

export function checkCellCount(count: number, path: Path): void {
  if (count <= LIMITS.macroCells) return;
  const problem = `A mesh of ${grouped(count)} cells is past the limit of ${grouped(LIMITS.macroCells)}.`;
  throw new InputError(problem, { path });
}

/** About the least distance from an arc to a span that it does not meet. */
function clearance(arc: Span, other: Span): number {
  const samples = range(17).map((step) => pointOn(arc, step / 16));
  let nearest = samples.reduce((best, point) => (gapTo(other, point) < gapTo(other, best) ? point : best));
  for (let round = 0; round < 8; round++) nearest = nearestOn(arc, nearestOn(other, nearest));
  return gapTo(other, nearest);
}

/** Arcs get chords short enough to stay clear of their neighbours, so that a thin wall is never breached. */
function curvesOf(layout: Layout, step: number): Curve[] {
  const spans = layout.borders.map(({ span }) => span);
  // A chord leaves its arc at half its step, which must not take a corner under the promised angle.
  const spare = new Map(
    sharpCorners(layout, LEAST_ANGLE + step).map(({ point, angle }) => [
      point,
      angle > LEAST_ANGLE ? Math.max(DEGREE, angle - LEAST_ANGLE) : step,
    ]),
  );
  const gaps = spans.map(() => Infinity);
  const sag =
    spans.reduce((most, span) => Math.max(most, span.arc ? Math.min(lengthOf(span), span.arc.radius) : 0), 0) *
    step ** 2;
  forNearPairs(spans, sag, (i, j) => {
    if ([spans[i].from, spans[i].to].some((end) => end === spans[j].from || end === spans[j].to)) return;
    const [arc, other] = spans[i].arc ? [spans[i], spans[j]] : [spans[j], spans[i]];
    const gap = arc.arc ? clearance(arc, other) : Infinity;
    for (const own of [i, j]) gaps[own] = Math.min(gaps[own], gap);
  });
  return spans.map((span, index) => {
    const { arc } = span;
    if (!arc || arc.radius * (1 - Math.cos(arc.sweep / 2)) < LEAST_SAG * layout.snap)
      return lineCurve(span.from, span.to);
    const own = clamp(
      Math.sqrt((2 * gaps[index]) / arc.radius),
      FINEST_ARC_STEP,
      Math.min(spare.get(span.from) ?? step, spare.get(span.to) ?? step),
    );
    return { at: (t) => pointOn(span, t), pieces: Math.ceil(Math.abs(arc.sweep) / own - 1e-9), straight: false };
  });
}

function areaOf({ borders }: Layout): number {
  const origin = borders[0].span.from;
  const swept = ({ from, to, arc }: Span): number =>
    (turn(origin, from, to) + (arc ? arc.radius ** 2 * (arc.sweep - Math.sin(arc.sweep)) : 0)) / 2;
  return sum(
    borders.map(({ span, left, right }) => swept(span) * (Number(left !== OUTSIDE) - Number(right !== OUTSIDE))),
  );
}

/** A low estimate of the cells that refinements ask for. The densest few samples may be chance hits, and are left out. */
function refinedCount(layout: Layout, sizeAt: (point: Point) => number): number {
  const { min, max } = partBounds(layout.figures);
  const [width, height] = [0, 1].map((axis) => (max[axis] - min[axis]) / SAMPLES);
  const counts = range(SAMPLES ** 2)
    .map((at) => [min[0] + ((at % SAMPLES) + 0.37) * width, min[1] + (Math.floor(at / SAMPLES) + 0.61) * height])
    .filter(([x, y]) => layout.columnAt(x, y) !== OUTSIDE)
    .map((point) => (width * height) / sizeAt(point) ** 2);
  return sum(counts.toSorted((a, b) => b - a).slice(SAMPLES));
}

/** Its regions are the layout's columns. */
function tilingOf(drawing: Drawing, layout: Layout, quads: boolean, path: Path): Tiling {
  const spans = layout.borders.map(({ span }) => span);
  const scale = quads ? 2 : 1;
  const size = scale * drawing.size;
  const local = localSizes(drawing, layout.snap, path);
  if (local) checkCellCount(refinedCount(layout, local), [...path, "refine"]);
  const sizeAt =
    local &&
    ((point: Point): number => {
      const wanted = local(point);
      return wanted < drawing.size ? GRADED_SHARE * scale * wanted : size;
    });
  const core = quads ? gridCore(layout, size, sizeAt) : undefined;
  const regionAt = (x: number, y: number): number => {
    const column = layout.columnAt(x, y);
    return column === OUTSIDE ? OUTSIDE : COLOURS * column + (core?.colourAt(x, y) ?? 0);
  };
  const curves = [...curvesOf(layout, scale * ARC_STEP), ...(core?.curves ?? [])];
  const { points, triangles, regions, sides } = planarMesh({ curves, regionAt, size, sizeAt, snap: layout.snap }, [
    ...path,
    "size",
  ]);
  const tiling = {
    points,
    cells: triangles,
    regions: regions.map((region) => Math.floor(region / COLOURS)),
    borders: new Map(
      sides.filter(({ curve }) => curve < spans.length).map(({ from, to, curve }) => [sideKey(from, to), curve]),
    ),
  };
  return quads
    ? quadsOf(tiling, (border, point) => (spans[border].arc ? nearestOn(spans[border], point) : point))
    : tiling;
}

function flatMesh(tiling: Tiling, layout: Layout, namesOf: (border: number, slab: number) => string[]): Mesh {
  const used = [...new Set(tiling.cells.flat())];
  const numbers = new Int32Array(tiling.points.length);
  used.forEach((point, node) => (numbers[point] = node));
  const mesh = meshOf(
    used.map((point) => tiling.points[point]),
    tiling.cells.map((cell) => cell.map((point) => numbers[point])),
    ([a, b]) => namesOf(tiling.borders.get(sideKey(used[a], used[b]))!, 0),
  );
  return { ...mesh, regions: Int32Array.from(tiling.regions, (column) => layout.columns[column][0]) };
}

/** The layers through the height, if the drawing does not say: as thick as the elements are wide, and at least two. */
export function layerCountOf({ layers, height = 0, size }: Drawing): number {
  return layers ?? Math.max(2, Math.round(height / size));
}

/** Facets are named for the edges that they lie on, and for those edges' shapes. */
export function drawingMesh(drawing: Drawing, dimension: number, quads: boolean, path: Path): Mesh {
  const { shapes, size } = drawing;
  const height = dimension === 3 ? drawing.height : undefined;
  if (dimension === 3 && !height)
    throw new InputError("In 3D a drawing is extruded, so give its height.", { path: [...path, "height"] });
  checkFigures(shapes, [...path, "shapes"]);
  const layout = new Layout(shapes, height);
  const { borders, levels } = layout;
  if (borders.length === 0) throw new InputError("The cuts leave nothing of the part.", { path: [...path, "shapes"] });

  const counts = levels.slice(1).map((level, slab) => {
    const filled = height && layout.columns.some((column) => column[slab] !== OUTSIDE);
    return filled ? Math.max(1, Math.round(((level - levels[slab]) * layerCountOf(drawing)) / height)) : 1;
  });
  const perTile = height && !quads ? 3 : 1;
  const perimeter = sum(borders.map(({ span }) => lengthOf(span)));
  const tiles = Math.max(areaOf(layout) / ((quads ? 1 : 0.433) * size ** 2), perimeter / size / 2);
  checkCellCount(tiles * perTile * Math.min(...counts), [...path, "size"]);
  const tiling = tilingOf(drawing, layout, quads, path);
  const layersOver = layout.columns.map((regions) => sum(counts.filter((_, slab) => regions[slab] !== OUTSIDE)));
  checkCellCount(perTile * sum(tiling.regions.map((column) => layersOver[column])), [...path, "size"]);

  const namesOf = (border: number, slab: number): string[] => {
    const owners = borders[border].owners.filter(
      ({ shape }) => shapes[shape].role !== "region" && layout.reaches(shape, slab),
    );
    return [
      ...owners.map(({ shape, edge }) => sideName(shapes[shape], edge)),
      ...new Set(owners.map(({ shape }) => shapes[shape].name)),
    ];
  };
  const mesh = height ? extruded(tiling, layout, counts, namesOf) : flatMesh(tiling, layout, namesOf);
  // An edge that other shapes hide keeps its name, so that a load on several edges outlives the loss of one.
  for (const shape of shapes.filter(({ role }) => role !== "region")) {
    for (const name of [
      shape.name,
      ...spansOf(shape).map((_, edge) => sideName(shape, edge)),
      ...(height ? capNames(shape) : []),
    ]) {
      if (!mesh.boundaries.has(name)) mesh.boundaries.set(name, []);
    }
  }
  return {
    ...mesh,
    regionNames: [BASE_REGION, ...shapes.filter(({ role }) => role === "region").map(({ name }) => name)],
  };
}
