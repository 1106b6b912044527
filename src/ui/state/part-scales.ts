import { filled } from "../../base/arrays.ts";
import { meshBounds } from "../../geometry/mesh.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { useRuns } from "./run-store.ts";

/** The extent of the part and the modulus of its cell as they are shown, from which a new run in time takes its scales. */
export function shownScales(dimension: number): [bounds: Bounds, modulus: number] {
  const { study, cell } = useRuns.getState();
  const bounds = study.mesh ? meshBounds(study.mesh) : { min: filled(dimension, 0), max: filled(dimension, 1) };
  return [bounds, (cell.shown?.result.values as CellValues | undefined)?.tensor[0][0] || 1];
}
