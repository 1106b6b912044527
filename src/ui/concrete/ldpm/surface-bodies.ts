// The Ottosen surface in the space of principal stresses.
import { range } from "../../../base/arrays.ts";
import { briefPoint } from "../../../base/text.ts";
import { blendAt, SkinBuilder } from "../../../geometry/skin.ts";
import { cross, moved, scaled, unit } from "../../../geometry/space-vectors.ts";
import { ottosen, type OttosenSurface, reachOf, type Strengths } from "../../../materials/solid/ottosen.ts";
import { addRod, type Body } from "../../space/bodies.ts";
import { CRACK } from "../palette.ts";

const AXIS = unit([1, 1, 1]);
const ACROSS = [unit([2, -1, -1]), unit([0, 1, -1])];
const RINGS = 24;
const SPOKES = 96;
/** The surface is open towards pressure. It is cut off at this mean stress, in compressive limits. */
const DEEPEST = -0.9;

const voigt = (principal: readonly number[]): number[] => [...principal, 0, 0, 0];

/** At the place ξ along the hydrostatic axis and the Lode angle θ, f is a quadratic in the distance ρ from that axis. */
export function surfacePoint(surface: OttosenSurface, xi: number, theta: number): number[] {
  const centre = scaled(AXIS, xi);
  const spoke = moved(scaled(ACROSS[0], Math.cos(theta)), ACROSS[1], Math.sin(theta));
  const constant = Math.min(0, surface.c1 * xi - 1);
  const linear = ottosen(surface, voigt(spoke)) + 1 - surface.c3;
  const rho = (-2 * constant) / (linear + Math.sqrt(Math.max(0, linear ** 2 - 4 * surface.c3 * constant)));
  return moved(centre, spoke, rho);
}

/** The three ways of each calibrating stress among the axes. */
export function calibrationPoints({ tension, compression, biaxial }: Required<Strengths>): number[][] {
  return range(3).flatMap((axis) => [
    [0, 0, 0].with(axis, tension),
    [0, 0, 0].with(axis, -compression),
    [-biaxial, -biaxial, -biaxial].with(axis, 0),
  ]);
}

export function surfaceBodies(surface: OttosenSurface, limits: Required<Strengths>): Body[] {
  const { compression } = limits;
  const [apex, base] = [1 / surface.c1, Math.sqrt(3) * DEEPEST * compression];
  const pointAt = (ring: number, spoke: number): number[] =>
    surfacePoint(surface, apex + ((base - apex) * ring) / RINGS, (2 * Math.PI * spoke) / SPOKES);
  function normalAt(ring: number, spoke: number): number[] {
    const off = Math.max(ring, 0.1);
    const [down, round] = [pointAt(off + 0.01, spoke), pointAt(off, spoke + 0.01)];
    return unit(cross(moved(down, pointAt(off, spoke), -1), moved(round, pointAt(off, spoke), -1)));
  }
  const sheet = new SkinBuilder();
  const lines: number[] = [];
  for (const ring of range(RINGS)) {
    for (const spoke of range(SPOKES)) {
      const corners = [0, 1, 1, 0].map((step, corner): [number, number] => [ring + step, spoke + (corner >> 1)]);
      const points = corners.map((corner) => pointAt(...corner));
      sheet.add(
        points,
        corners.map((corner) => normalAt(...corner)),
      );
      if (ring % 4 === 3) lines.push(...points[1], ...points[2]);
      if (spoke % 16 === 0) lines.push(...points[0], ...points[1]);
    }
  }

  const section = new SkinBuilder();
  const inPlane = range(2 * SPOKES + 1).map((step) => {
    const direction = [Math.cos((Math.PI * step) / SPOKES), Math.sin((Math.PI * step) / SPOKES), 0];
    return scaled(direction, Math.min(reachOf(surface, voigt(direction)), 3 * compression));
  });
  for (let step = 1; step < inPlane.length; step++)
    addRod(section, inPlane[step - 1], inPlane[step], 0.009 * compression);

  const skin = sheet.build();
  const points = calibrationPoints(limits);
  return [
    { kind: "solid", skin: section.build(), paint: "--text" },
    {
      kind: "capsules",
      from: Float32Array.from(points.flat()),
      radii: new Float32Array(points.length).fill(0.04 * compression),
      paint: { values: points.map(() => 0.6), scale: { map: CRACK, range: [0, 1] } },
    },
    {
      kind: "solid",
      skin,
      paint: "#6f9bea",
      opacity: 0.55,
      glossy: true,
      open: true,
      describe: (hit) => `σ = ${briefPoint(blendAt(hit, skin.points, 3))} MPa`,
    },
    { kind: "wires", points: Float32Array.from(lines), ink: "--accent", opacity: 0.6 },
  ];
}
