import { Locator } from "../../fem/locate.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import { setView } from "../state/view-store.ts";
import { chooseRegion } from "./editor-store.ts";

/** Opens the window at a point of the part, and hands its region's microstructure to the cell editor. */
export function openWindowAt(mesh: Mesh, point: Point): void {
  setView({ picked: [...point], hint: false });
  const cell = mesh.regions?.some(Boolean) ? new Locator(mesh).locate(point)?.cell : undefined;
  if (cell !== undefined) chooseRegion(mesh.regionNames![mesh.regions![cell]]);
}
