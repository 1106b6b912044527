// What the runs of a case will take in time and memory, before any cell is made.
import { InputError } from "../../base/errors.ts";
import { briefBytes, counted } from "../../base/text.ts";
import type { SiteForecast } from "./kits.ts";
import type { SolidSettings } from "./settings.ts";
import { atSite, type Group, kitOf, type SolidMaterials } from "./sites.ts";

const MAX_BYTES = 2e9;
/** A run that is over by then is not worth starting threads for. */
const SHARED_SECONDS = 0.4;

export interface RunForecast {
  seconds: number;
  /** Of all cells, and of what they share. */
  bytes: number;
  threads: number;
}

/** The first cell of each material stands for the others. Refuses a run that would not fit. */
export async function forecastRun(
  materials: SolidMaterials,
  groups: readonly Group[],
  settings: SolidSettings,
  steps: number,
  available: number,
): Promise<RunForecast> {
  const known = new Map<number, SiteForecast>();
  const total = { spread: 0, alone: 0, bytes: 0, points: 0 };
  for (const group of groups) {
    const kit = await kitOf(materials, group, settings);
    if (!known.has(group.material)) known.set(group.material, atSite(materials, group, settings, kit.forecast));
    const { stepSeconds, bytesPerPoint, sharedBytes, prepareSeconds = 0 } = known.get(group.material)!;
    const count = group.points.length;
    const isSpread = !kit.together && !settings.nonlocal && settings.scheme !== "direct";
    // To set a cell up takes about as long as two of its steps.
    total[isSpread ? "spread" : "alone"] += stepSeconds * (count * steps + 2);
    total.alone += prepareSeconds;
    total.bytes += count * bytesPerPoint + sharedBytes * (isSpread ? Math.min(count, available) : 1);
    total.points += count;
  }
  if (total.bytes > MAX_BYTES) {
    const problem = `The cells of ${counted(total.points, "point")} would take ${briefBytes(total.bytes)}`;
    const factors = settings.keep === "factor" || settings.scheme === "direct" ? " Keeping no factors takes less." : "";
    throw new InputError(
      `${problem}, past the limit of ${briefBytes(MAX_BYTES)}. Lower the resolution or coarsen the mesh.${factors}`,
      { path: ["resolution"] },
    );
  }
  const threads = total.spread > SHARED_SECONDS ? Math.min(available, total.points) : 1;
  return { seconds: total.alone + total.spread / threads, bytes: total.bytes, threads };
}
