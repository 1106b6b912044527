// What a grid of pixels gets wrong about a drawing or image, beyond its staircases.
import { range, threeAxes } from "../../base/arrays.ts";
import { brief, counted } from "../../base/text.ts";
import type { Layout } from "../../geometry/generators/pattern.ts";
import { phaseFractions, type Raster } from "../../geometry/raster.ts";
import { thicknessOf } from "../../geometry/shapes.ts";
import type { Law, Physics } from "../../materials/laws.ts";
import { bulkOverShearOf, lockingWarning } from "../../materials/locking.ts";
import { valuesAt } from "./grading.ts";
import type { Phase, PhasedSpec } from "./medium.ts";

/** A meshed fraction may be off by this share of the rarer phase without a warning. */
const FRACTION_SLACK = 0.05;
/** The particles of a larger raster are not counted. */
const COUNTED_PIXELS = 1e6;

/** The nodes of a 2D raster at which solid pixels meet only corner to corner. */
function cornerContacts({ size: [nx, ny], data }: Raster, phases: readonly Phase[]): number {
  const isVoid = Uint8Array.from(phases, (phase) => Number(phase.void ?? false));
  let contacts = 0;
  for (let j = 0; j < ny; j++) {
    for (let i = 0, above = ((j + 1) % ny) * nx; i < nx; i++) {
      const next = (i + 1) % nx;
      const here = isVoid[data[j * nx + i]];
      const beside = isVoid[data[j * nx + next]];
      if (here !== beside && here === isVoid[data[above + next]] && beside === isVoid[data[above + i]]) contacts++;
    }
  }
  return contacts;
}

/** The number of pieces of phase 1. Pixels that share a node are joined, as they are in the mesh. */
function pieceCount({ size, data }: Raster): number {
  const [nx, ny, nz] = threeAxes(size);
  const unseen = data.slice();
  let pieces = 0;
  for (let seed = unseen.indexOf(1); seed >= 0; seed = unseen.indexOf(1, seed), pieces++) {
    unseen[seed] = 0;
    for (const stack = [seed]; stack.length > 0;) {
      const pixel = stack.pop()!;
      const [i, j, k] = [pixel % nx, Math.floor(pixel / nx) % ny, Math.floor(pixel / (nx * ny))];
      for (let dk = nz > 1 ? -1 : 1; dk <= 1; dk++) {
        for (let dj = -1; dj <= 1; dj++) {
          for (let di = -1; di <= 1; di++) {
            const near = (((k + dk + nz) % nz) * ny + ((j + dj + ny) % ny)) * nx + ((i + di + nx) % nx);
            if (unseen[near] === 1) stack.push(near);
            unseen[near] = 0;
          }
        }
      }
    }
  }
  return pieces;
}

/** Where the pixels depart from the image, drawing or pattern that they stand for. */
export function layoutWarnings(
  spec: PhasedSpec,
  { drawing, particles }: Layout,
  raster: Raster,
  period: readonly number[],
  at: readonly number[],
): string[] {
  const warnings: string[] = [];
  if (spec.kind === "pixels" && raster.size.some((count, axis) => count % spec.size[axis] !== 0)) {
    warnings.push(
      `The image of ${spec.size.join(" × ")} pixels is resampled to ${raster.size.join(" × ")}, ` +
        "so the results are those of the resampled image.",
    );
  }
  if (spec.kind === "shapes") {
    const element = Math.min(...period.map((length, axis) => length / raster.size[axis]));
    const thin = drawing!.shapes.flatMap((shape, index) =>
      thicknessOf(shape) < element * (1 - 1e-9) ? [index + 1] : [],
    );
    if (thin.length > 0) {
      warnings.push(
        `Shape ${thin.slice(0, 5).join(", ")} is thinner than one element, so the mesh breaks it up or misses it. Raise the resolution.`,
      );
    }
  }
  if (spec.kind === "generated" && spec.pattern === "voronoi") {
    const width = valuesAt<number>(spec.boundary, at, ["micro", "boundary"]);
    if (width > 0 && period.some((length, axis) => width < length / raster.size[axis]))
      warnings.push(
        "The grain boundaries are thinner than one element, so the mesh breaks them up. Raise the resolution.",
      );
  }
  if ("fraction" in spec) {
    const asked = valuesAt<number>(spec.fraction, at, ["micro", "fraction"]);
    const [, meshed] = phaseFractions(raster, 2);
    if (Math.abs(meshed - asked) > FRACTION_SLACK * Math.min(asked, 1 - asked)) {
      warnings.push(
        `${brief(100 * asked)} % was asked for, but the mesh holds ${brief(100 * meshed)} %, ` +
          "which the results and bounds are for. Raise the resolution.",
      );
    }
  }
  const pieces = particles && raster.data.length <= COUNTED_PIXELS ? pieceCount(raster) : particles;
  if (pieces !== particles) {
    warnings.push(
      `On this mesh the ${particles} particles form ${counted(pieces!, "piece")}. Raise the resolution or the gap.`,
    );
  }
  return warnings;
}

/** `moduli` runs by phase. */
export function rasterWarnings(
  phases: readonly Phase[],
  physics: Physics,
  law: Law,
  raster: Raster,
  moduli: readonly Float64Array[],
): string[] {
  const contacts = physics.dimension === 2 && phases.some((phase) => phase.void) ? cornerContacts(raster, phases) : 0;
  const ratios = range(phases.length).map((phase) =>
    moduli[phase][0] > 0 && raster.data.includes(phase) ? bulkOverShearOf(physics, law, moduli[phase]) : 0,
  );
  return [
    contacts > 0 &&
      `Solid pixels touch only corner to corner in ${counted(contacts, "place")}. The mesh joins them there, so a crack one pixel wide may leak.`,
    lockingWarning("The cell's elements", Math.max(...ratios)),
  ].filter((warning) => typeof warning === "string");
}
