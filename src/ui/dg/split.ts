import { Locator } from "../../fem/locate.ts";
import { type Mesh, nodeAt } from "../../geometry/mesh.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { snap } from "../format.ts";
import { currentCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { toast } from "../state/view-store.ts";
import { changeDg } from "./settings.ts";

/** The corners of the element under a point, to a thousandth of its shortest side, which keeps links short. */
function triangleAt(mesh: Mesh, point: Point): number[][] | undefined {
  const nodes = new Locator(mesh).locate(point)?.nodes;
  if (!nodes) return undefined;
  const corners = Array.from(nodes.subarray(0, 3), (node) => nodeAt(mesh, node));
  const shortest = Math.min(...corners.map((corner, k) => distance(corner, corners.at(k - 1)!)));
  const step = 10 ** Math.floor(Math.log10(shortest) - 3);
  return corners.map((corner) => corner.map((x) => snap(x, step)));
}

/** Stores the element's outline, not its number, so that the same place is refined on any other mesh of the part. */
export function splitAt(point: Point): void {
  const { shown, fresh, status } = useRuns.getState().study;
  const mesh = fresh || status === "running" ? shown?.result.structure?.mesh : undefined;
  if (!mesh) return toast("Elements can be split once the part is solved.");
  const zone = triangleAt(mesh, point);
  if (!zone) return toast("There is no element there.");
  const { refine = [] } = (currentCase() as HmmDocument).macro.dg ?? {};
  // A second click may come before the first is drawn.
  if (!fresh && refine.some((own) => String(own) === String(zone))) return;
  changeDg({ refine: [...refine, zone] });
}
