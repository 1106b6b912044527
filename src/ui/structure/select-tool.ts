// Selecting, dragging and nudging in the structure editor.
import { cornersOfFigure, type Figure, spansOf } from "../../geometry/drawing/figures.ts";
import { DEGREE, nearestOn, sweepThrough } from "../../geometry/drawing/spans.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import {
  withDrawing,
  withFigure,
  withFigureCopied,
  withoutFigure,
  withoutVertex,
  withVertexAdded,
} from "../edits/drawing.ts";
import { moved, sizeOf, tidy, withArc, withCornerAt } from "../edits/figure.ts";
import { figuresOf, type HmmDocument } from "../edits/structure.ts";
import { roundStep, snap } from "../format.ts";
import { setValue } from "../state/case-store.ts";
import { setView, toast } from "../state/view-store.ts";
import type { Drag, Pointer, Tool } from "../viewport/use-gestures.ts";
import { currentPart, editPart, NOTHING, select, type Selection, useEditor } from "./editor-store.ts";
import { edgeAt, type Handle, handleAt, type Parts, refinementAt, shapeAt } from "./picking.ts";
import { NO_TARGETS, type Snapped, snapped, type Targets, targetsOf } from "./snapping.ts";

export function deleteSelected(): void {
  const { shape, vertex, edge, refinement } = useEditor.getState().selection;
  const document = currentPart();
  if (refinement !== undefined) setValue(["macro", "mesh", "refine", refinement], undefined);
  else if (shape === undefined) return;
  else if (edge !== undefined && figuresOf(document.macro.mesh)[shape].type !== "circle")
    return toast("Select a corner or a whole shape to delete it.");
  else {
    const changed = vertex === undefined ? withoutFigure(document, shape) : withoutVertex(document, shape, vertex);
    if (changed === document)
      return toast("Nothing would be left. To start afresh, choose a drawing tool and “New part”.");
    editPart(() => changed);
  }
  select(NOTHING);
}

export function duplicateSelected(): boolean {
  const { shape } = useEditor.getState().selection;
  const figures = figuresOf(currentPart().macro.mesh);
  if (shape === undefined) return false;
  const step = roundStep(sizeOf(figures[shape]) / 3);
  editPart((now) => withFigureCopied(now, shape, [step, 0]));
  select({ shape: figures.length });
  return true;
}

/** Moves the selection by a step. False if nothing is selected that moves. */
export function nudgeSelected({ figures, refinements }: Parts, step: Point): boolean {
  const { shape, vertex, edge, refinement } = useEditor.getState().selection;
  const along = (point: Point): number[] => point.map((value, axis) => tidy(value + step[axis]));
  const at = refinements[refinement ?? -1]?.at;
  if (at) setValue(["macro", "mesh", "refine", refinement!, "at"], along(at), "nudge");
  else if (shape === undefined || edge !== undefined || !figures[shape]) return false;
  else {
    const change = (figure: Figure): Figure =>
      vertex === undefined ? moved(figure, step) : withCornerAt(figure, vertex, along(cornersOfFigure(figure)[vertex]));
    editPart((now) => withFigure(now, shape, change), `nudge ${shape} ${vertex}`);
  }
  return true;
}

function dragged(figure: Figure, { kind, index }: Handle, point: Point, stepped: boolean): Figure {
  if (kind === "corner") return withCornerAt(figure, index, point);
  if (figure.type === "circle") {
    const radius = Number(distance(figure.center, point).toPrecision(10)) || figure.radius;
    return kind === "centre" ? { ...figure, center: [...point] } : { ...figure, radius };
  }
  const { from, to } = spansOf(figure)[index];
  const degrees = snap(sweepThrough(from, point, to) / DEGREE, stepped ? 5 : 0.1);
  return Math.abs(degrees) < 360 ? withArc(figure, index, degrees) : figure;
}

interface Context {
  document: HmmDocument;
  parts: Parts;
  selection: Selection;
  /** Opens the window at a point of the picture. False if the part is not there. */
  openWindow(at: Point): boolean;
  showSnap(found: Snapped | undefined): void;
}

export function selectTool({ document, parts, selection, openWindow, showSnap }: Context): Tool {
  const { figures, refinements } = parts;
  const { snapToGrid, snapToShapes } = useEditor.getState();
  const holeAt = ({ at }: Pointer): number => {
    const shape = shapeAt(parts, at, "add", "cut");
    return figures[shape]?.role === "cut" ? shape : -1;
  };
  /** A hole or the selected shape is taken anywhere within; any shape by its edge. */
  function movableAt(pointer: Pointer): number {
    const chosen =
      selection.edge === undefined && selection.vertex === undefined ? figures[selection.shape ?? -1] : undefined;
    if (chosen && holeAt(pointer) < 0 && shapeAt({ ...parts, figures: [chosen] }, pointer.at, chosen.role) === 0)
      return selection.shape!;
    return edgeAt(parts, pointer)?.shape ?? holeAt(pointer);
  }

  /** Carries `anchor` along with the pointer, snapping it. Every step starts from the case as it was at the press. */
  function carrying(
    start: Pointer,
    anchor: Point,
    targets: () => Targets,
    change: (point: Point, free: Point) => HmmDocument,
  ): Drag {
    const gesture = {};
    let known: Targets | undefined;
    return {
      move(pointer) {
        const at = pointer.at.map((value, axis) => value + anchor[axis] - start.at[axis]);
        const found = snapped({ ...pointer, at }, snapToShapes ? (known ??= targets()) : NO_TARGETS, snapToGrid);
        showSnap(found);
        editPart(() => change(found.point, at), gesture);
      },
      end: () => showSnap(undefined),
    };
  }
  const others = (shape: number): Targets => targetsOf(figures.toSpliced(shape, 1));

  return {
    cursor(pointer) {
      if (handleAt(parts, selection, pointer)) return "move";
      return edgeAt(parts, pointer)
        ? "pointer"
        : movableAt(pointer) >= 0 || refinementAt(parts, pointer) !== undefined
          ? "move"
          : undefined;
    },
    press(start) {
      const handle = handleAt(parts, selection, start);
      if (handle) {
        const { shape, kind } = handle;
        const targets = (): Targets => {
          const { points, spans } = kind === "bend" ? NO_TARGETS : others(shape);
          const own = cornersOfFigure(figures[shape]).filter((_, index) => kind === "corner" && index !== handle.index);
          return { spans, points: [...points, ...own.map((point): Snapped => ({ kind: "corner", point }))] };
        };
        return carrying(start, handle.point, targets, (point, free) =>
          withFigure(document, shape, (figure) => dragged(figure, handle, kind === "bend" ? free : point, snapToGrid)),
        );
      }
      const index = refinementAt(parts, start);
      if (index !== undefined) {
        return carrying(
          start,
          refinements[index].at!,
          () => targetsOf(figures),
          (at) => withDrawing(document, { refine: refinements.with(index, { ...refinements[index], at: [...at] }) }),
        );
      }
      const shape = movableAt(start);
      const figure = figures[shape];
      if (!figure) return undefined;
      const anchor =
        figure.type === "circle"
          ? figure.center
          : cornersOfFigure(figure).toSorted((a, b) => distance(a, start.at) - distance(b, start.at))[0];
      return carrying(
        start,
        anchor,
        () => others(shape),
        (point) =>
          withFigure(document, shape, (own) =>
            moved(
              own,
              point.map((value, axis) => value - anchor[axis]),
            ),
          ),
      );
    },
    click(pointer) {
      const handle = handleAt(parts, selection, pointer);
      const edge = edgeAt(parts, pointer);
      const refinement = refinementAt(parts, pointer);
      if (handle?.kind === "corner") return select({ shape: handle.shape, vertex: handle.index });
      if (edge && pointer.shift) return select({ edges: [...new Set([...selection.edges, ...edge.edges])] });
      if (edge) return select(edge.edges.length > 0 || selection.shape === edge.shape ? edge : { shape: edge.shape });
      if (refinement !== undefined) return select({ refinement });
      const hole = holeAt(pointer);
      select(hole >= 0 ? { shape: hole } : NOTHING);
      if (hole >= 0 || openWindow(pointer.at)) return;
      const shape = shapeAt(parts, pointer.at, "add", "region");
      if (shape >= 0) select({ shape });
      else if (selection.shape === undefined && selection.edges.length === 0) setView({ picked: undefined });
    },
    doubleClick(pointer) {
      if (handleAt(parts, selection, pointer)?.kind === "corner") return;
      const { shape = shapeAt(parts, pointer.at, "add", "cut", "region"), edge } = edgeAt(parts, pointer) ?? {};
      if (shape < 0) return;
      if (edge === undefined || figures[shape].type === "circle") return select({ shape });
      const span = spansOf(figures[shape])[edge];
      const point = nearestOn(span, snapped(pointer, NO_TARGETS, snapToGrid).point);
      if (point === span.from || point === span.to) return;
      editPart((now) => withVertexAdded(now, shape, edge, point));
      select({ shape, vertex: edge + 1 });
    },
    command: (letter) => letter === "d" && duplicateSelected(),
  };
}
