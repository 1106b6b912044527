import { InputError, type Path } from "../../base/errors.ts";
import { suggest } from "../../base/text.ts";
import { type Drawing, type Refinement, sideName, spansOf } from "../drawing/figures.ts";
import { encloses, gapTo } from "../drawing/spans.ts";
import { distance, type Point } from "../polygon.ts";

/** Away from a refinement, the size grows by this much per length. */
const GRADING = 0.25;

/** How far a point is from where the refinement holds. */
function reachOf({ shapes }: Drawing, refinement: Refinement, path: Path): (point: Point) => number {
  const { at, radius = 0, on, in: within } = refinement;
  if ([at, on, within].filter((given) => given !== undefined).length !== 1)
    throw new InputError('A refinement needs one of "at", "on" and "in".', { path });
  if (at) return (point) => distance(at, point) - radius;
  const name = (on ?? within)!;
  const spans = shapes.flatMap((shape) =>
    spansOf(shape).filter((_, edge) => name === shape.name || on === sideName(shape, edge)),
  );
  if (spans.length === 0) {
    const advice = suggest(
      name,
      shapes.map((shape) => shape.name),
    );
    throw new InputError(`The drawing has no ${within ? "shape" : "shape or edge"} named "${name}". ${advice}`, {
      path,
    });
  }
  return (point) =>
    within && encloses(spans, point[0], point[1])
      ? 0
      : spans.reduce((least, span) => Math.min(least, gapTo(span, point)), Infinity) - radius;
}

/** The element size that a drawing's refinements ask for at a point; nothing if it has none. */
export function localSizes(drawing: Drawing, snap: number, path: Path): ((point: Point) => number) | undefined {
  const wishes = (drawing.refine ?? []).map((refinement, index) => {
    const own = [...path, "refine", index];
    if (refinement.size < 100 * snap)
      throw new InputError("Elements cannot be smaller than the limit of 1e-5 of the part.", {
        path: [...own, "size"],
      });
    return { size: refinement.size, reach: reachOf(drawing, refinement, own) };
  });
  if (wishes.length === 0) return undefined;
  return (point) =>
    wishes.reduce(
      (least, { size, reach }) => Math.min(least, size + GRADING * Math.max(0, reach(point))),
      drawing.size,
    );
}
