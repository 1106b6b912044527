// Laminates, checkerboards and hexagonal lattices.
import { range, threeAxes, unflatten, wrap } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import type { Shape } from "../shapes.ts";
import { checkRange, drawnLayout, type Layout, paintByPlace, type PatternOf, refuse, steady } from "./pattern.ts";

/** Phase 1 is where the fractional part of Σ normal[i] · y[i] / period[i] is below the fraction. */
export function laminate({ fraction, normal }: PatternOf<"laminate">, period: readonly number[]): Layout {
  checkRange("fraction", fraction, 0, 1);
  if (normal.every((step) => step === 0)) refuse("normal", "The normal must not be zero.");
  if (normal.slice(period.length).some((step) => step !== 0))
    refuse("normal", `The normal has more entries than a ${period.length}D cell has axes.`);
  const steps = threeAxes(normal, 0);
  // An interface through a row of pixel centres takes the row on one side only, whatever the rounding.
  const phaseAt = (u: number, v: number, w: number): number =>
    Number(wrap(steps[0] * u + steps[1] * v + steps[2] * w + 1e-9, 1) < fraction);
  const paint: Layout["paint"] = (size) => paintByPlace(size, phaseAt);
  if (period.length !== 2) return { paint };
  if (fraction === 0 || fraction === 1) return drawnLayout(period, fraction, []);

  const across = Math.abs(steps[0]) >= Math.abs(steps[1]) ? 0 : 1;
  const corner = (level: number, along: number): number[] =>
    [along, along]
      .with(across, (level - steps[1 - across] * along) / steps[across])
      .map((share, axis) => share * period[axis] || 0);
  const shapes = range(Math.abs(steps[across])).map((layer): Shape => {
    const points = [corner(layer, 0), corner(layer + fraction, 0), corner(layer + fraction, 1), corner(layer, 1)];
    return { type: "polygon", points, phase: 1 };
  });
  return { paint, drawing: { background: 0, shapes } };
}

export function checkerboard({ count }: PatternOf<"checkerboard">, period: readonly number[]): Layout {
  if (count % 2 !== 0) refuse("count", "A checkerboard repeats only with an even number of tiles along a side.");
  const size = period.map((length) => length / count);
  const counts = period.map(() => count);
  const shapes = range(count ** period.length)
    .map((tile) => unflatten(tile, counts))
    .filter((place) => place.reduce((total, index) => total + index) % 2 === 1)
    .map((place): Shape => {
      const center = place.map((index, axis) => (index + 0.5) * size[axis]);
      return { type: "rectangle", center, size, angle: 0, phase: 1 };
    });
  return drawnLayout(period, 0, shapes);
}

/**
 * Two six-sided holes of phase 0 between walls of one thickness: upright ones, and ones that slant by `angle`,
 * outwards in a honeycomb and inwards in a re-entrant lattice.
 */
export function hexagonal(spec: PatternOf<"honeycomb" | "re-entrant">, period: readonly number[]): Layout {
  const { pattern, fraction, angle } = spec;
  const [width, height] = period;
  checkRange("fraction", fraction, 0.001, 0.999);
  checkRange("angle", angle, 0, Math.floor((Math.atan(height / width) * 180) / Math.PI - 0.5));
  const radians = ((pattern === "honeycomb" ? angle : -angle) * Math.PI) / 180;
  const slope = Math.tan(radians);
  /** Half the width of a hole, and half its height in the middle and at the side. */
  const holeFor = (thickness: number): number[] => {
    const half = (width - thickness) / 2;
    const middle = (height + width * slope) / 4 - thickness / (2 * Math.cos(radians));
    return [half, middle, middle - half * slope];
  };
  const solidShare = ([half, middle, side]: number[]): number => 1 - (4 * half * (middle + side)) / (width * height);

  let [thin, thick] = [0, width];
  for (let step = 0; step < 60; step++) {
    const thickness = (thin + thick) / 2;
    const hole = holeFor(thickness);
    if (Math.min(...hole) > 0 && solidShare(hole) < fraction) thin = thickness;
    else thick = thickness;
  }
  const [half, middle, side] = holeFor(thin);
  const reached = solidShare([half, middle, side]);
  if (reached < fraction - 1e-9)
    refuse("fraction", `At this angle the walls run into each other above ${brief(100 * reached)} %.`);
  const ring = [
    [half, -side],
    [half, side],
    [0, middle],
    [-half, side],
    [-half, -side],
    [0, -middle],
  ];
  const shapes = [0.5, 0].map((share): Shape => {
    const points = ring.map(([x, y]) => [steady(x + share * width), steady(y + share * height)]);
    return { type: "polygon", points, phase: 0 };
  });
  return drawnLayout(period, 1, shapes);
}
