// What a grid of pixels gets wrong about a drawing or image, beyond its staircases.
import { range } from "../../base/arrays.ts";
import { counted } from "../../base/text.ts";
import type { Raster } from "../../geometry/raster.ts";
import { thicknessOf } from "../../geometry/shapes.ts";
import type { Physics } from "../../materials/laws.ts";
import { lockingWarning } from "../../materials/locking.ts";
import type { Phase, PixelsSpec, ShapesSpec } from "./medium.ts";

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

/** `moduli` runs by phase. */
export function rasterWarnings(
  spec: ShapesSpec | PixelsSpec,
  phases: readonly Phase[],
  physics: Physics,
  raster: Raster,
  period: readonly number[],
  moduli: readonly Float64Array[],
): string[] {
  const element = Math.min(...period.map((length, axis) => length / raster.size[axis]));
  const thin =
    spec.kind === "shapes"
      ? spec.shapes.flatMap((shape, index) => (thicknessOf(shape) < element * (1 - 1e-9) ? [index + 1] : []))
      : [];
  const contacts = physics.dimension === 2 && phases.some((phase) => phase.void) ? cornerContacts(raster, phases) : 0;
  const ratios = range(phases.length).map((phase) =>
    moduli[phase][1] > 0 && raster.data.includes(phase) ? moduli[phase][0] / moduli[phase][1] : 0,
  );
  return [
    thin.length > 0 &&
      `Shape ${thin.slice(0, 5).join(", ")} is thinner than one element, so the mesh breaks it up or misses it. Raise the resolution.`,
    contacts > 0 &&
      `Solid pixels touch only corner to corner in ${counted(contacts, "place")}. The mesh joins them there, so a crack one pixel wide may leak.`,
    lockingWarning("The cell's elements", Math.max(...ratios)),
  ].filter((warning) => typeof warning === "string");
}
