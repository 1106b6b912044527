// Meshes of a drawn part: triangles or quads, and in 3D their extrusions.
import { product, range, sum } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import {
  capNames,
  checkFigures,
  type Drawing,
  obstacleToMapping,
  partBounds,
  sideName,
  spansOf,
} from "../drawing/figures.ts";
import { Layout } from "../drawing/layout.ts";
import { DEGREE, lengthOf, nearestOn, type Span } from "../drawing/spans.ts";
import { type ArcSide, BASE_REGION, type Mesh, meshOf } from "../mesh.ts";
import { type Point, turn } from "../polygon.ts";
import { borderCurves } from "./border-curves.ts";
import { extruded } from "./extrusion.ts";
import { gridCore } from "./grid-core.ts";
import { localSizes } from "./local-sizes.ts";
import { mappedTiling } from "./mapped.ts";
import { planarMesh } from "./planar.ts";
import { quadsOf, sideKey, type Tiling } from "./quads.ts";
import { OUTSIDE } from "./triangulation.ts";

/** No side of a cell spans more of an arc: a circle has at least 32. */
const ARC_STEP = 11.25 * DEGREE;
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
  const drawn = borderCurves(layout, scale * ARC_STEP, sizeAt ?? (() => size));
  const curves = [...drawn, ...(core?.curves ?? [])];
  const { points, triangles, regions, sides } = planarMesh({ curves, regionAt, size, sizeAt, snap: layout.snap }, [
    ...path,
    "size",
  ]);
  const tiling = {
    points,
    cells: triangles,
    regions: regions.map((region) => Math.floor(region / COLOURS)),
    borders: new Map(
      sides.filter(({ curve }) => curve < drawn.length).map(({ from, to, curve }) => [sideKey(from, to), curve]),
    ),
  };
  const onCurve = (curve: number, point: Point): Point =>
    drawn[curve].straight ? point : nearestOn(spans[drawn[curve].border], point);
  const done = quads ? quadsOf(tiling, onCurve) : tiling;
  return { ...done, borders: new Map(Array.from(done.borders, ([side, curve]) => [side, drawn[curve].border])) };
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

function arcSidesOf({ points, borders }: Tiling, layout: Layout): ArcSide[] {
  return [...borders].flatMap(([side, border]) => {
    const { arc } = layout.borders[border].span;
    const [from, to] = [points[Math.floor(side / 2 ** 26)], points[side % 2 ** 26]];
    return arc ? [{ from, to, centre: arc.centre, radius: arc.radius }] : [];
  });
}

/** The mapped grid that the drawing asks for, or a note on why it has none. */
function gridOf(drawing: Drawing, layout: Layout, quads: boolean, path: Path): { grid?: Tiling; notes?: string[] } {
  if (!drawing.mapped) return {};
  const obstacle = obstacleToMapping(drawing);
  if (!obstacle) checkCellCount(product(drawing.mapped) * (quads ? 1 : 2), [...path, "mapped"]);
  const grid = obstacle ? undefined : mappedTiling(layout, drawing.mapped, quads);
  const cause = obstacle ?? `a grid of ${drawing.mapped.join(" × ")} would fold over or miss a corner`;
  return grid ? { grid } : { notes: [`The part is meshed freely and not with a mapped grid, because ${cause}.`] };
}

/** The layers through the height, if the drawing does not say: as thick as the elements are wide, and at least two. */
export function layerCountOf({ layers, height = 0, size }: Drawing): number {
  return layers ?? Math.max(2, Math.round(height / size));
}

/** Facets are named for the edges that they lie on, and for those edges' shapes. */
export function drawingMesh(
  drawing: Drawing,
  dimension: number,
  quads: boolean,
  path: Path,
): Mesh & { arcs: ArcSide[] } {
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
  const { grid, notes } = gridOf(drawing, layout, quads, path);
  if (!grid) checkCellCount(tiles * perTile * Math.min(...counts), [...path, "size"]);
  const tiling = grid ?? tilingOf(drawing, layout, quads, path);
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
    ...(notes && { notes }),
    arcs: arcSidesOf(tiling, layout),
    regionNames: [BASE_REGION, ...shapes.filter(({ role }) => role === "region").map(({ name }) => name)],
  };
}
