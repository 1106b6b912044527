// An SVG file as closed outlines, with y pointing up.
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted, grouped } from "../../base/text.ts";
import { type Bounds, boundsOf, distance, type Point, type Ring, signedArea } from "../../geometry/polygon.ts";
import { decodeText } from "../text.ts";
import { attributeOf, readXml, tagOf, type XmlElement } from "../xml.ts";
import { lengthOf, type Painted, paintedIn } from "./elements.ts";
import { flatten, type Subpath } from "./flatten.ts";
import { apply, numbersOfList, stretchOf } from "./transform.ts";

/** One painted shape, which may have several pieces and holes. */
export interface Figure {
  fill: string;
  evenOdd: boolean;
  rings: Ring[];
}

/** In the file's user units, with the origin at the bottom left of its page. */
export interface Drawing {
  /** Later ones cover earlier ones. */
  figures: Figure[];
  /** The sides of the page; of the outlines' bounding box if the file has none. */
  page: number[];
  remarks: string[];
}

/** How far a straight piece may stray from its curve, and how near the ends of two lines must be to meet, as shares of the drawing's size. */
const FLATNESS = 1e-5;
const MEETING = 1e-4;
const MAX_RINGS = 5000;

function pageOf(root: XmlElement): Bounds | undefined {
  const box = numbersOfList(attributeOf(root, "viewBox") ?? "");
  const [left, top, width, height] =
    box.length === 4 ? box : [0, 0, lengthOf(root, "width", NaN), lengthOf(root, "height", NaN)];
  return width > 0 && height > 0 && width + height < 1e100
    ? { min: [left, top], max: [left + width, top + height] }
    : undefined;
}

function subpathsOf(painted: Painted[], tolerance: number): Subpath[][] {
  let total = 0;
  const count = (points: number): void => {
    total += points;
    if (total > LIMITS.outlinePoints)
      throw new InputError(`The outlines have more points than the limit of ${grouped(LIMITS.outlinePoints)}.`);
  };
  return painted.map(({ path, transform }) =>
    flatten(path, tolerance / stretchOf(transform), count).map(({ points, closed }) => ({
      closed,
      points: points.map((point) => apply(transform, point)),
    })),
  );
}

/** Joins open lines end to end, as CAD programs draw an outline, and gives the loops that they make. */
function loopsOf(lines: Point[][], gap: number): Point[][] {
  const loops: Point[][] = [];
  for (let chain = lines.pop(); chain; chain = lines.pop()) {
    while (distance(chain[0], chain.at(-1)!) > gap) {
      const end: Point = chain.at(-1)!;
      const found = lines.findIndex((line) => distance(line[0], end) <= gap || distance(line.at(-1)!, end) <= gap);
      if (found < 0) break;
      const [next] = lines.splice(found, 1);
      chain = chain.concat((distance(next[0], end) <= gap ? next : next.toReversed()).slice(1));
    }
    if (distance(chain[0], chain.at(-1)!) <= gap) loops.push(chain.slice(0, -1));
  }
  return loops;
}

/** Without repeated corners; nothing if it encloses no area. */
export function tidyRing(points: readonly Point[], gap: number): Ring[] {
  const ring: Point[] = [];
  for (const point of points) if (ring.length === 0 || distance(point, ring.at(-1)!) > gap) ring.push(point);
  while (ring.length > 1 && distance(ring[0], ring.at(-1)!) <= gap) ring.pop();
  const encloses = ring.some(
    (point, corner) => corner > 1 && Math.abs(signedArea([ring[0], ring[corner - 1], point])) > gap * gap,
  );
  return encloses ? [ring] : [];
}

export function readSvg(bytes: Uint8Array): Drawing {
  const root = readXml(decodeText(bytes, []));
  if (tagOf(root) !== "svg") throw new InputError("The file is XML, but neither SVG nor VTK.");
  const declared = pageOf(root);
  const { painted, unread } = paintedIn(
    root,
    declared?.max.map((value, axis) => value - declared.min[axis]) ?? [NaN, NaN],
  );
  const remarks = unread.length > 0 ? [`Left out: ${unread.join(", ")}.`] : [];
  const nothing = new InputError(`The SVG has no closed outline. ${remarks.join("")}`.trim());
  const corners = subpathsOf(painted, Infinity).flat();
  if (corners.length === 0) throw nothing;
  if (corners.length > MAX_RINGS)
    throw new InputError(`The drawing has more outlines than the limit of ${grouped(MAX_RINGS)}.`);
  const rough = subpathsOf(painted, 1e-2 * (declared ? distance(declared.min, declared.max) : 1)).flatMap((own) =>
    own.flatMap(({ points }) => points),
  );
  if (rough.some(([x, y]) => !(Math.abs(x) + Math.abs(y) < 1e100)))
    throw new InputError("The SVG has a coordinate that is not a finite number.");
  const extent = boundsOf(rough);
  const size = distance(extent.min, extent.max) / Math.SQRT2;
  const subpaths = subpathsOf(painted, FLATNESS * size);

  const ringsOf = (lines: Point[][]): Ring[] => lines.flatMap((points) => tidyRing(points, 1e-6 * size));
  const all = painted.map(({ fill, evenOdd }, index) => ({
    fill,
    evenOdd,
    rings: fill === "none" ? [] : ringsOf(subpaths[index].map(({ points }) => points)),
  }));
  const figures = all.filter(({ rings }) => rings.length > 0);
  const bare = subpaths.filter((_, index) => all[index].rings.length === 0).flat();
  const [closed, open] = [true, false].map((wanted) =>
    bare.filter((subpath) => subpath.closed === wanted).map(({ points }) => points),
  );
  const outlines = ringsOf([...closed, ...loopsOf(open, MEETING * size)]);
  if (outlines.length > 0 && figures.every((figure) => isBackdrop(figure, declared))) {
    figures.push({ fill: "outlined", evenOdd: true, rings: outlines });
    remarks.push(
      "The outlines have no fill, so what they enclose is taken as solid, and what lies within that as holes.",
    );
  } else if (bare.length > 0) remarks.push(`${counted(bare.length, "line")} without a fill left out.`);
  if (figures.length === 0) throw nothing;

  const bounds = boundsOf(figures.flatMap(({ rings }) => rings.flat()));
  const onPage =
    declared && [0, 1].every((axis) => bounds.min[axis] < declared.max[axis] && bounds.max[axis] > declared.min[axis]);
  const { min, max } = onPage ? declared : bounds;
  if (!onPage) remarks.push("The outlines lie on no page, so their bounding box is taken for it.");
  return {
    figures: figures.map((figure) => ({
      ...figure,
      rings: figure.rings.map((ring) => ring.map(([x, y]) => [x - min[0], max[1] - y])),
    })),
    page: [max[0] - min[0], max[1] - min[1]],
    remarks,
  };
}

/** Whether a figure is a rectangle that covers the whole page. */
export function isBackdrop({ rings }: Figure, page: Bounds | undefined): boolean {
  if (!page || rings.length !== 1 || rings[0].length !== 4) return false;
  const { min, max } = boundsOf(rings[0]);
  const gap = 1e-6 * distance(page.min, page.max);
  const upright = Math.abs(signedArea(rings[0])) > (1 - 1e-6) * (max[0] - min[0]) * (max[1] - min[1]);
  return upright && [0, 1].every((axis) => min[axis] <= page.min[axis] + gap && max[axis] >= page.max[axis] - gap);
}
