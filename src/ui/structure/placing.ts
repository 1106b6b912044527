// What the drawing tools do with a point, whether it was clicked, tapped, typed or set with the arrow keys.
import type { Outline } from "../../geometry/drawing/figures.ts";
import { DEGREE, sweepThrough } from "../../geometry/drawing/spans.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { asDrawing, canBeDrawnOn, liesWithin, withDrawing, withFigureAdded, withNewPart } from "../edits/drawing.ts";
import { notchBetween, rectangleBetween, tidy } from "../edits/figure.ts";
import { withPlainRegion } from "../edits/regions.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { roundStep } from "../format.ts";
import { isFracture } from "../fracture/entries.tsx";
import { setValue, withValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, toast } from "../state/view-store.ts";
import { BLANK, chooseTool, currentPart, editPart, select, setEditor, type Sketch, useEditor } from "./editor-store.ts";

/** A plain material that is this many times as stiff or conductive as the cell on screen. */
export function plainLike({ physics }: HmmDocument, factor: number): Phase {
  const modulus = (useRuns.getState().cell.shown?.result.values as CellValues | undefined)?.tensor[0][0] || 1;
  const rounded = Number((factor * modulus).toPrecision(2));
  if (isFlow({ physics })) return { permeability: rounded };
  return physics === "conduction" ? { a: rounded } : { E: rounded, nu: 0.3 };
}

/** A refinement's size when it is first placed. */
export function finerSize(document: HmmDocument): number {
  return roundStep(asDrawing(document).macro.mesh.size / 4);
}

/** The first region of a breaking part takes the grains. */
function withRegionFilled(drawn: HmmDocument, name: string): HmmDocument {
  if (!isFracture(drawn)) return withPlainRegion(drawn, name, plainLike(drawn, 5));
  return withValue(drawn, ["macro", "fracture", "zone"], drawn.macro.fracture?.zone ?? name);
}

function addShape(outline: Outline, role = useEditor.getState().role, stem?: string): void {
  const { fits } = useEditor.getState();
  const document = currentPart();
  chooseTool("select");
  if (role === "new" || !canBeDrawnOn(document)) {
    setView({ picked: undefined });
    editPart((now) => withNewPart(now, outline));
    return setEditor({ role: "add", fits: fits + 1 });
  }
  const { shapes, height = 1 } = asDrawing(document).macro.mesh;
  const within = role === "add" && liesWithin(shapes, outline);
  const boss = within && document.dimension === 3;
  if (within)
    toast(
      boss
        ? "The shape stands on the part. Its card sets the levels."
        : "The shape lies within the part, so it was cut out. Its card can change that.",
    );
  const drawn = withFigureAdded(document, outline, within && !boss ? "cut" : role, {
    stem,
    z: boss ? [0, tidy(2 * height)] : undefined,
  });
  const { name } = drawn.macro.mesh.shapes.at(-1)!;
  editPart(() => (role === "region" ? withRegionFilled(drawn, name) : drawn));
  // A picked shape would keep a breaking part from moving.
  if (!isFracture(document)) select({ shape: shapes.length });
}

/** The angle of the edge that would end at a point. */
export function arcTo({ points, through }: Sketch, end: Point): number {
  const degrees = through ? sweepThrough(points.at(-1)!, through, end) / DEGREE : 0;
  return Math.abs(degrees) < 359 ? tidy(degrees) : 0;
}

export function canClose(sketch: Sketch): boolean {
  const { points, arcs } = sketch;
  return points.length > 2 || (points.length === 2 && (arcs[0] !== 0 || arcTo(sketch, points[0]) !== 0));
}

export function closePath(): void {
  const { sketch } = useEditor.getState();
  const { points, arcs } = sketch;
  if (canClose(sketch))
    addShape({ type: "path", points: points.map((point) => [...point]), arcs: [...arcs, arcTo(sketch, points[0])] });
}

export function takeBackPoint(): void {
  const { points, arcs, through } = useEditor.getState().sketch;
  setEditor({ sketch: through ? { points, arcs } : { points: points.slice(0, -1), arcs: arcs.slice(0, -1) } });
}

function extendPath(point: Point, reach: number): void {
  const { tool, sketch } = useEditor.getState();
  const { points, arcs, through } = sketch;
  if (points.length === 0) return setEditor({ sketch: { ...BLANK, points: [point] } });
  if ([points[0], points.at(-1)!].some((end) => distance(end, point) <= reach)) return closePath();
  if (tool === "arc" && !through) return setEditor({ sketch: { ...sketch, through: point } });
  setEditor({ sketch: { points: [...points, point], arcs: [...arcs, arcTo(sketch, point)] } });
}

/** Within `reach` of the first or last corner, a point closes the path. The other tools take two points. */
export function place(point: Point, reach: number): void {
  const { tool, sketch } = useEditor.getState();
  const [first] = sketch.points;
  if (tool === "lines" || tool === "arc") return extendPath(point, reach);
  if (tool === "split") return void import("../dg/split.ts").then(({ splitAt }) => splitAt(point));
  if (!first) return setEditor({ sketch: { ...BLANK, points: [point] } });
  const length = Number(distance(first, point).toPrecision(10));
  const document = currentPart();
  if (tool === "refine") {
    const { refine = [] } = asDrawing(document).macro.mesh;
    const added = { at: [...first], radius: Number(length.toPrecision(3)), size: finerSize(document) };
    editPart((now) => withDrawing(now, { refine: [...refine, added] }));
    chooseTool("select");
    return select({ refinement: refine.length });
  }
  if (length === 0) return;
  if (tool === "notch") return addShape(notchBetween(first, point), "cut", "notch");
  if (tool === "cut") {
    const { mesh } = document.macro;
    const level = mesh.kind === "drawing" ? (mesh.height ?? 0) / 2 : 0;
    const [from, to] = [first, point].map((end) => [...end, level].slice(0, document.dimension));
    if (distance(from, to) > 0) setValue(["cut"], { from, to });
    return chooseTool("select");
  }
  const outline: Outline | undefined =
    tool === "circle" ? { type: "circle", center: [...first], radius: length } : rectangleBetween(first, point);
  if (outline) addShape(outline);
}
