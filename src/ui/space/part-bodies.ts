// The bodies that show a 3D part: its faces and mesh lines, and its supports and loads.
import { range } from "../../base/arrays.ts";
import { type Corner, type Face, isMeshLine, ownValueAt, valueAt, vectorAt } from "../../geometry/mesh-faces.ts";
import { centreOf, type Mesh, nodesOf } from "../../geometry/mesh.ts";
import { between, distance } from "../../geometry/polygon.ts";
import { fanOf, polygonNormal, type Skin, SkinBuilder, type SkinHit } from "../../geometry/skin.ts";
import { dot, moved, scaled, unit, type Vector } from "../../geometry/space-vectors.ts";
import type { Field } from "../../studies/result.ts";
import { addTurned, type Body, type Ink, type Solid } from "./bodies.ts";

export interface Mark {
  facets: number[];
  kind: "support" | "load" | "flux" | "robin" | "periodic";
  /** Of a load or flux; into the part if left out. */
  direction?: number[];
}

const INKS: Record<Mark["kind"], Ink> = {
  support: "--accent",
  load: "--load",
  flux: "--load",
  robin: "--accent",
  periodic: "--good",
};
/** In sizes of the part: the length of an arrow, and the least distance between two symbols. */
const SYMBOL_LENGTH = 0.07;
const SYMBOL_SPACING = 0.06;
const MAX_SYMBOLS = 40;
/** The lines of a finer surface would only darken it. */
const OUTLINED_FACES = 60_000;

/** Pairs of a share of the symbol's length, from its far end, and a radius in such lengths. */
const profileOf = (text: string): number[][] => text.split(" ").map((pair) => pair.split(",").map(Number));
const ARROW = profileOf("0,0 0,0.04 0.65,0.04 0.65,0.13 1,0");
const PROFILES: Record<Mark["kind"], number[][]> = {
  support: profileOf("0.55,0 0.55,0.22 1,0"),
  load: ARROW,
  flux: ARROW,
  robin: ARROW,
  periodic: profileOf("0.6,0 0.8,0.16 1,0"),
};

export interface PartSkin {
  skin: Skin;
  /** The face of each triangle, and the corner of the mesh at each of its own. */
  faces: Face[];
  corners: Corner[];
}

/** `places` has three numbers per node. */
export function partSkin(faces: readonly Face[], places: Float64Array): PartSkin {
  const builder = new SkinBuilder();
  const owners: Face[] = [];
  const corners: Corner[] = [];
  for (const face of faces) {
    builder.add(face.corners.map((corner) => vectorAt(corner, places)));
    for (const k of fanOf(face.corners.length)) corners.push(face.corners[k]);
    for (let k = 2; k < face.corners.length; k++) owners.push(face);
  }
  return { skin: builder.build(), faces: owners, corners };
}

/** At each corner of the skin. `within` is that of a `DetailedField`. */
export function valuesOn(
  { faces, corners }: PartSkin,
  on: Field["on"],
  values: ArrayLike<number>,
  within?: Float32Array,
): Float32Array {
  return Float32Array.from(corners, (corner, at) => {
    const { cell, whole } = faces[Math.floor(at / 3)];
    if (on === "nodes") return valueAt(corner, values);
    return within && whole ? ownValueAt(whole, corner, within) : values[cell];
  });
}

/** The point of the undeformed part at a hit. It is taken a hair inside, so that rounding cannot put it outside. */
export function materialPoint(mesh: Mesh, { faces, corners }: PartSkin, { triangle, weights }: SkinHit): number[] {
  const point = weights.reduce(
    (total, weight, k) => moved(total, vectorAt(corners[3 * triangle + k], mesh.coordinates), weight),
    [0, 0, 0],
  );
  return [...between(point, centreOf(mesh, nodesOf(mesh.cells, faces[triangle].cell)), 1e-5)];
}

export function meshLines(faces: readonly Face[], places: Float64Array, opacity: number): Body[] {
  if (faces.length > OUTLINED_FACES) return [];
  const ends = faces.flatMap((face) =>
    face.corners.flatMap((corner, k) => {
      const next = face.corners[(k + 1) % face.corners.length];
      return isMeshLine(face, corner, next) ? [...vectorAt(corner, places), ...vectorAt(next, places)] : [];
    }),
  );
  const fading = Math.min(1, (40 * (faces[0]?.whole?.type.degree ?? 1)) / Math.sqrt(faces.length));
  return [{ kind: "wires", points: Float32Array.from(ends), ink: "#10141f", opacity: opacity * fading }];
}

function facesOf(faces: readonly Face[], facets: readonly number[]): Face[] {
  const wanted = new Set<number | undefined>(facets);
  return faces.filter(({ facet }) => wanted.has(facet));
}

export function tintOf(
  faces: readonly Face[],
  facets: number[],
  places: Float64Array,
  ink: Ink,
  opacity: number,
): Solid {
  return { kind: "solid", skin: partSkin(facesOf(faces, facets), places).skin, paint: ink, opacity, decal: true };
}

interface Site {
  point: Vector;
  normal: Vector;
}

/** Corners and middles of faces, each next one the farthest from those before it. */
function spreadSites(faces: readonly Face[], places: Float64Array, spacing: number): Site[] {
  const sites = faces.flatMap(({ corners }) => {
    const points = corners.map((corner) => vectorAt(corner, places));
    const normal = unit(polygonNormal(points));
    const middle = points.reduce((total, point) => moved(total, point, 1 / points.length), [0, 0, 0]);
    return [...points, middle].map((point) => ({ point, normal }));
  });
  const gaps = new Float64Array(sites.length).fill(Infinity);
  const chosen: Site[] = [];
  for (let next = 0; gaps[next] >= spacing && chosen.length < MAX_SYMBOLS;) {
    const site = sites[next];
    chosen.push(site);
    for (let k = 0; k < sites.length; k++) gaps[k] = Math.min(gaps[k], distance(sites[k].point, site.point));
    next = gaps.reduce((best, gap, k) => (gap > gaps[best] ? k : best), 0);
  }
  return chosen;
}

/** Cones for a support, arrows for a load, flux or Robin face, and beads for a periodic side. `size` is the part's. */
export function symbolsOf(
  { facets, kind, direction }: Mark,
  faces: readonly Face[],
  places: Float64Array,
  size: number,
): Solid {
  const skin = new SkinBuilder();
  const length = SYMBOL_LENGTH * size;
  const profile = PROFILES[kind].map(([share, radius]) => [share, radius * length]);
  const given =
    PROFILES[kind] === ARROW && direction?.some(Boolean) && unit(range(3).map((axis) => direction[axis] ?? 0));
  for (const { point, normal } of spreadSites(facesOf(faces, facets), places, SYMBOL_SPACING * size)) {
    const heading = given || scaled(normal, kind === "robin" ? 1 : -1);
    // An arrow stays outside the part: it pushes with its tip, pulls with its tail, and shears from just above the face.
    const outwards = dot(heading, normal);
    const foot = moved(point, normal, Math.abs(outwards) < 0.3 ? 0.13 * length : 0);
    const tail = moved(foot, heading, outwards > -0.3 ? 0 : -length);
    addTurned(skin, tail, moved(tail, heading, length), profile);
  }
  return { kind: "solid", skin: skin.build(), paint: INKS[kind], glossy: true };
}

export function markTint({ facets, kind }: Mark, faces: readonly Face[], places: Float64Array): Solid {
  return tintOf(faces, facets, places, INKS[kind], 0.3);
}
