import { filled } from "../../base/arrays.ts";
import { type Mesh, meshBounds } from "../../geometry/mesh.ts";
import type { Bounds, Point } from "../../geometry/polygon.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { innermostOf } from "../edits/innermost.ts";
import { useRuns } from "./run-store.ts";

/** The menus ask each time that they are drawn. */
const innermost = new WeakMap<Mesh, Point>();

/** What a new run in time is made from: the shown part's extent, its cell's modulus, and a point well inside. */
export function shownScales(dimension: number): [bounds: Bounds, modulus: number, inside?: Point] {
  const { study, cell } = useRuns.getState();
  const mesh = study.mesh?.dimension === dimension ? study.mesh : undefined;
  const bounds = mesh ? meshBounds(mesh) : { min: filled(dimension, 0), max: filled(dimension, 1) };
  if (mesh && !innermost.has(mesh)) innermost.set(mesh, innermostOf(mesh));
  return [
    bounds,
    (cell.shown?.result.values as CellValues | undefined)?.tensor[0][0] || 1,
    mesh && innermost.get(mesh),
  ];
}
