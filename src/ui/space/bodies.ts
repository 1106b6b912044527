// What a 3D viewport draws, as plain data.
import { range } from "../../base/arrays.ts";
import { type Bounds, distance } from "../../geometry/polygon.ts";
import { hitSkin, type Skin, SkinBuilder, type SkinHit } from "../../geometry/skin.ts";
import { moved, perpendiculars, scaled, unit, type Vector } from "../../geometry/space-vectors.ts";
import type { ColourScale } from "../viewport/layers.ts";

/** A CSS colour, or the name of one of the theme's, such as "--accent". */
export type Ink = string;

export interface Solid {
  kind: "solid";
  skin: Skin;
  /** One colour, or a value at each corner of the skin. */
  paint: Ink | { values: ArrayLike<number>; scale: ColourScale };
  opacity?: number;
  /** A glossy solid has deep shading and highlights; a matt one keeps near the colours of its colour bar. */
  glossy?: boolean;
  /** Its back can be seen. */
  open?: boolean;
  /** It lies on another solid, and is drawn over it. */
  decal?: boolean;
  /** The text beside the pointer. A solid without one lets the pointer through. */
  describe?(hit: SkinHit): string;
}

export interface Wires {
  kind: "wires";
  /** Three numbers per end, and two ends per line. */
  points: Float32Array;
  ink: Ink;
  opacity: number;
}

/** Many spheres, or rods with round ends. They are traced pixel by pixel, so each costs two triangles. */
export interface Capsules {
  kind: "capsules";
  /** Three numbers for each. A sphere has no `to`. */
  from: Float32Array;
  to?: Float32Array;
  radii: Float32Array;
  paint: { values: ArrayLike<number>; scale: ColourScale };
}

export type Body = Solid | Wires | Capsules;

export interface BodyHit extends SkinHit {
  solid: Solid;
}

export function hitBodies(
  bodies: readonly Body[],
  { origin, direction }: { origin: Vector; direction: Vector },
): BodyHit | undefined {
  let nearest: BodyHit | undefined;
  for (const solid of bodies) {
    if (solid.kind !== "solid" || !solid.describe) continue;
    const hit = hitSkin(solid.skin, origin, direction);
    if (hit && hit.distance < (nearest?.distance ?? Infinity)) nearest = { ...hit, solid };
  }
  return nearest;
}

/** A surface of revolution about the line from `start` to `end`. Each pair is a share of that line, and a radius. */
export function addTurned(skin: SkinBuilder, start: Vector, end: Vector, profile: number[][], sides = 12): void {
  const line = moved(end, start, -1);
  const axis = unit(line);
  const [first, second] = perpendiculars(axis);
  const spokes = range(sides + 1).map((side) => {
    const angle = (2 * Math.PI * side) / sides;
    return moved(scaled(first, Math.cos(angle)), second, Math.sin(angle));
  });
  const pointAt = ([share, radius]: number[], side: number): number[] =>
    moved(moved(start, line, share), spokes[side], radius);
  for (let step = 1; step < profile.length; step++) {
    const [low, high] = [profile[step - 1], profile[step]];
    const rise = (high[0] - low[0]) * Math.hypot(...line);
    const normals = spokes.map((spoke) => unit(moved(scaled(spoke, rise), axis, low[1] - high[1])));
    for (let side = 0; side < sides; side++) {
      skin.add(
        [pointAt(low, side), pointAt(low, side + 1), pointAt(high, side + 1), pointAt(high, side)],
        [normals[side], normals[side + 1], normals[side + 1], normals[side]],
      );
    }
  }
}

export function addRod(skin: SkinBuilder, start: Vector, end: Vector, radius: number): void {
  const profile = [0, 1].map((share) => [share, radius]);
  addTurned(skin, start, end, profile, 6);
}

/** The twelve edges of a box, as rods, which unlike lines keep their weight in a saved picture. */
export function frameOf({ min, max }: Bounds, ink: Ink = "--muted", radius = 0.0013 * distance(min, max)): Solid {
  const skin = new SkinBuilder();
  const cornerAt = (bits: number): number[] => range(3).map((axis) => ((bits >> axis) & 1 ? max : min)[axis]);
  for (const bits of range(8)) {
    for (const bit of [1, 2, 4]) if (!(bits & bit)) addRod(skin, cornerAt(bits), cornerAt(bits | bit), radius);
  }
  return { kind: "solid", skin: skin.build(), paint: ink };
}
