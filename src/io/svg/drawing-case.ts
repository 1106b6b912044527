// A drawing as a cell of polygons, or as the outline of a part.
import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief, counted } from "../../base/text.ts";
import {
  between,
  type Bounds,
  boundsOf,
  distance,
  distanceToSegment,
  edgesOf,
  type Point,
  type Ring,
  ringContains,
  signedArea,
} from "../../geometry/polygon.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import type { Phase, ShapesSpec } from "../../micro/medium/medium.ts";
import { phasesNamed } from "../reading.ts";
import { type Drawing, type Figure, isBackdrop, tidyRing } from "./drawing.ts";

interface Loop {
  ring: Ring;
  bounds: Bounds;
  /** Signed. */
  area: number;
}

function loopOf(ring: Ring): Loop {
  return { ring, bounds: boundsOf(ring), area: signedArea(ring) };
}

function largestFirst(rings: readonly Ring[]): Loop[] {
  return rings.map(loopOf).toSorted((a, b) => Math.abs(b.area) - Math.abs(a.area));
}

function overlap({ bounds: a }: Loop, { bounds: b }: Loop): boolean {
  return [0, 1].every((axis) => a.min[axis] < b.max[axis] && b.min[axis] < a.max[axis]);
}

/** Judged by up to 16 corners of the inner loop, of which one may touch. */
function encloses(outer: Loop, inner: Loop): boolean {
  if (
    ![0, 1].every(
      (axis) => outer.bounds.min[axis] <= inner.bounds.min[axis] && outer.bounds.max[axis] >= inner.bounds.max[axis],
    )
  )
    return false;
  const step = Math.ceil(inner.ring.length / 16);
  return inner.ring.filter(([x, y], corner) => corner % step === 0 && !ringContains(outer.ring, x, y)).length <= 1;
}

/** The pieces of a figure, each with its holes, under the figure's fill rule. */
function piecesOf({ rings, evenOdd }: Figure): { outer: Loop; holes: Loop[] }[] {
  const pieces: { outer: Loop; holes: Loop[] }[] = [];
  const placed: { loop: Loop; winding: number; holes?: Loop[] }[] = [];
  for (const loop of largestFirst(rings)) {
    const parent = placed.findLast((other) => encloses(other.loop, loop));
    const winding = (parent?.winding ?? 0) + (evenOdd ? 1 : Math.sign(loop.area) || 1);
    const filled = evenOdd ? winding % 2 === 1 : winding !== 0;
    if (filled && !parent?.holes) pieces.push({ outer: loop, holes: [] });
    if (!filled) parent?.holes?.push(loop);
    placed.push({ loop, winding, holes: filled ? (parent?.holes ?? pieces.at(-1)!.holes) : undefined });
  }
  return pieces;
}

/** What lies on the page (Sutherland and Hodgman 1974). In the lab, the rest would come in from the other side. */
function clipped(ring: Ring, page: readonly number[]): Ring {
  let kept = ring;
  for (const [axis, level, side] of [
    [0, 0, 1],
    [1, 0, 1],
    [0, page[0], -1],
    [1, page[1], -1],
  ]) {
    kept = edgesOf(kept).flatMap(([a, b]) => {
      const [from, to] = [side * (a[axis] - level), side * (b[axis] - level)];
      return [
        ...(from >= 0 ? [a] : []),
        ...(from * to < 0 ? [between(a, b, from / (from - to)).with(axis, level)] : []),
      ];
    });
  }
  return kept;
}

function rounded(point: Point, unit: number, digits: number): number[] {
  return point.map((value) => Number((value / unit).toFixed(digits)) || 0);
}

/** The cell is the page, with its longest side 1. Each fill colour is a phase, and what is not painted is another. */
export function cellOfDrawing({ figures, page }: Drawing): { micro: ShapesSpec; phases: Phase[] } {
  const backdrop = figures.findLastIndex((figure) => isBackdrop(figure, { min: [0, 0], max: page }));
  const names = [
    ...new Set([figures[backdrop]?.fill ?? "background", ...figures.slice(backdrop + 1).map(({ fill }) => fill)]),
  ];
  if (names.length > LIMITS.phases)
    throw new InputError(`The drawing has ${names.length} colours, past the limit of ${LIMITS.phases} phases.`);
  const painted: { loop: Loop; phase: number }[] = [];
  for (const figure of figures.slice(backdrop + 1)) {
    for (const { outer, holes } of piecesOf(figure)) {
      // A hole is painted with what lies under it. Where that is not one phase, the outline takes a detour round the hole.
      const under = holes.map((hole) => painted.findLast(({ loop }) => overlap(loop, hole)));
      const mixed = holes.filter((hole, index) => under[index] && !encloses(under[index].loop, hole));
      const ring = [...outer.ring, ...mixed.flatMap((hole) => [outer.ring[0], ...hole.ring, hole.ring[0]])];
      painted.push({ loop: { ...outer, ring }, phase: names.indexOf(figure.fill) });
      holes.forEach((loop, index) => mixed.includes(loop) || painted.push({ loop, phase: under[index]?.phase ?? 0 }));
    }
  }
  const longest = Math.max(...page);
  const shapes = painted.flatMap(({ loop, phase }) =>
    tidyRing(clipped(loop.ring, page), 1e-7 * longest).map((ring) => ({
      type: "polygon" as const,
      points: ring.map((point) => rounded(point, longest, 9)),
      phase,
    })),
  );
  return {
    micro: { kind: "shapes", background: 0, shapes, period: rounded(page, longest, 9), aperiodic: false },
    phases: phasesNamed(names),
  };
}

/** A part's curves are cut more coarsely than a cell's, since every corner becomes a node. */
const PART_FLATNESS = 2e-4;
const PART_TRIANGLES = 1200;

/** Drops the corners that lie within `tolerance` of what is left (Douglas and Peucker 1973). */
function simplified(ring: Ring, tolerance: number): Ring {
  const kept = new Set([0]);
  const spans = [[0, ring.length]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    let farthest = { corner: 0, away: tolerance };
    for (let corner = first + 1; corner < last; corner++) {
      const away = distanceToSegment(ring[corner][0], ring[corner][1], ring[first], ring[last % ring.length]);
      if (away > farthest.away) farthest = { corner, away };
    }
    if (farthest.corner === 0) continue;
    kept.add(farthest.corner);
    spans.push([first, farthest.corner], [farthest.corner, last]);
  }
  return kept.size < 3 ? ring : ring.filter((_, corner) => kept.has(corner));
}

/** The largest outline is the part, in the file's units, and those directly within it are its holes. */
export function partOfDrawing({ figures, page }: Drawing): {
  mesh: Extract<MeshSpec, { kind: "polygon" }>;
  remarks: string[];
} {
  const paper =
    figures.length > 1 &&
    /^(?:white|#f{3}|#f{6})$/.test(figures[0].fill) &&
    isBackdrop(figures[0], { min: [0, 0], max: page });
  const pieces = figures.slice(Number(paper)).flatMap(piecesOf);
  const [outer, ...others] = largestFirst(
    pieces.flatMap((piece) => [piece.outer, ...piece.holes].map(({ ring }) => ring)),
  );
  const holes: Loop[] = [];
  for (const loop of others) if (encloses(outer, loop) && !holes.some((hole) => encloses(hole, loop))) holes.push(loop);
  const extent = distance(outer.bounds.min, outer.bounds.max);
  const digits = Math.min(100, Math.max(0, 7 - Math.floor(Math.log10(extent))));
  const [outline, ...inner] = [outer, ...holes].map(({ ring, bounds }) =>
    simplified(ring, PART_FLATNESS * Math.min(extent, 5 * distance(bounds.min, bounds.max))).map((point) =>
      rounded(point, 1, digits),
    ),
  );
  const size = Number(Math.sqrt((2.3 * Math.abs(outer.area)) / PART_TRIANGLES).toPrecision(2)) || extent / 20;
  const left = others.length - holes.length;
  return {
    mesh: { kind: "polygon", outline, holes: inner, size },
    remarks: [
      `The largest outline is the part, with ${holes.length > 0 ? counted(holes.length, "hole") : "no hole"} and an area of ${brief(Math.abs(outer.area) - sum(holes.map(({ area }) => Math.abs(area))))}.`,
      ...(left > 0 ? [`${counted(left, "outline")} outside it or within a hole left out.`] : []),
    ],
  };
}
