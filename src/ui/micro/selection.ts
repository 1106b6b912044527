// Which shapes of the cell are selected, and what can be done with them.
import { create } from "zustand";
import { range } from "../../base/arrays.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Case } from "../../studies/registry.ts";
import { canLoseCorner, changed, homed, pivotOf, reordered, type Similarity } from "../edits/arrange.ts";
import { type StoredShape, transformed, withCornerAfter } from "../edits/arrange.ts";
import { inSpace } from "../edits/dimension.ts";
import { shownAt } from "../edits/graded.ts";
import { inPlane, moved } from "../edits/shapes.ts";
import { roundStep } from "../format.ts";
import { currentCase, setValue, useCaseStore } from "../state/case-store.ts";
import { standpointOf } from "../state/standpoint.ts";
import { planePeriod } from "./pictures.ts";

interface Selection {
  /** In rising order. */
  chosen: number[];
  /** The corner that is selected, of a single polygon or stroke. */
  corner: number | undefined;
  /** Does for a finger what Shift does for the mouse. */
  adding: boolean;
  /** It outlasts the case, so that shapes can be carried to another. */
  clipboard: StoredShape[];
}

export const useSelection = create<Selection>(() => ({ chosen: [], corner: undefined, adding: false, clipboard: [] }));

export function storedShapes({ micro }: Case): StoredShape[] {
  return micro.kind === "shapes" ? micro.shapes : [];
}

/** The shapes as the editor draws them; none in 3D. */
export function shapesOf(document: Case, x: readonly number[]): Shape[] {
  return document.dimension < 3 ? shownAt<Shape[]>(storedShapes(document), x).map(inPlane) : [];
}

export function sidesOf(document: Case): number[] {
  return document.dimension < 3 ? planePeriod(document) : [...planePeriod(document), document.micro.period?.[2] ?? 1];
}

export function select(chosen: readonly number[], corner?: number): void {
  useSelection.setState({ chosen: [...new Set(chosen)].toSorted((a, b) => a - b), corner });
}

export function toggle(index: number): void {
  const { chosen } = useSelection.getState();
  select(chosen.includes(index) ? chosen.filter((other) => other !== index) : [...chosen, index]);
}

export function selectAll(): void {
  select(range(storedShapes(currentCase()).length));
}

useCaseStore.subscribe(({ document, opening }, before) => {
  const { chosen, corner } = useSelection.getState();
  if (!document || chosen.length === 0) return;
  const shapes = opening === before.opening ? storedShapes(document) : [];
  const first = shapes[chosen[0]];
  const corners = first && "points" in first ? first.points.length : 0;
  if (chosen.at(-1)! >= shapes.length || (corner ?? -1) >= corners)
    select(chosen.filter((index) => index < shapes.length));
});

function present(): { stored: StoredShape[]; chosen: number[]; corner: number | undefined } {
  return { stored: storedShapes(currentCase()), ...useSelection.getState() };
}

function store(shapes: StoredShape[], gesture?: string | object): void {
  setValue(["micro", "shapes"], shapes, gesture);
}

/** Changes the selected shapes of `document`, which during a drag is the case as the drag found it. */
export function changeSelected(
  change: (shapes: Shape[]) => Shape[],
  gesture?: string | object,
  document = currentCase(),
): void {
  const { chosen } = useSelection.getState();
  if (chosen.length === 0) return;
  const inView = (shapes: Shape[]): Shape[] => change(document.dimension < 3 ? shapes.map(inPlane) : shapes);
  store(changed(storedShapes(document), chosen, standpointOf(document), inView), gesture);
}

export function moveSelected(by: Point, gesture?: string | object, document = currentCase()): void {
  const move = (shapes: Shape[]): Shape[] => shapes.map((shape) => moved(shape, by));
  changeSelected((shapes) => homed(move(shapes), sidesOf(document)), gesture, document);
}

export function transformSelected(similarity: Similarity): void {
  changeSelected((shapes) => {
    const pivot = pivotOf(shapes);
    return shapes.map((shape) => transformed(shape, pivot, similarity));
  });
}

export function setPhaseOfSelected(phase: number): void {
  if (phase < currentCase().phases.length) changeSelected((shapes) => shapes.map((shape) => ({ ...shape, phase })));
}

export function deleteSelected(): void {
  const { stored, chosen } = present();
  if (chosen.length === 0) return;
  select([]);
  store(stored.filter((_, index) => !chosen.includes(index)));
}

export function sendSelected(end: "front" | "back"): void {
  const { stored, chosen } = present();
  const order = reordered(stored.length, chosen, end);
  store(order.map((index) => stored[index]));
  select(chosen.map((index) => order.indexOf(index)));
}

/** Adds shapes and selects them. They are set aside a little if they would lie on their like. */
export function addShapes(shapes: readonly StoredShape[]): void {
  const document = currentCase();
  if (shapes.length === 0 || document.micro.kind !== "shapes") return;
  const { stored } = present();
  const [x, sides, all] = [standpointOf(document), sidesOf(document), range(shapes.length)];
  const fitted = (shape: Shape): Shape => ({
    ...(document.dimension < 3
      ? inPlane(shape)
      : "center" in shape && shape.center.length < 3
        ? inSpace(shape, sides)
        : shape),
    phase: Math.min(shape.phase, document.phases.length - 1),
  });
  const aside = sides.map((_, axis) => roundStep(Math.min(...sides) / 10) * (axis === 1 ? -1 : 1));
  const taken = new Set(stored.map((shape) => JSON.stringify(shape)));
  let added = changed(shapes, all, x, (own) => own.map(fitted));
  for (let tries = 0; tries < 20 && taken.has(JSON.stringify(added[0])); tries++)
    added = changed(added, all, x, (own) => own.map((shape) => moved(shape, aside)));
  store([...stored, ...added]);
  select(all.map((index) => stored.length + index));
}

function selectedShapes(): StoredShape[] {
  const { stored, chosen } = present();
  return chosen.map((index) => stored[index]);
}

export function copySelected(): void {
  if (selectedShapes().length > 0) useSelection.setState({ clipboard: selectedShapes() });
}

export function paste(): void {
  addShapes(useSelection.getState().clipboard);
}

export function duplicateSelected(): void {
  addShapes(selectedShapes());
}

export function addCorner(after: number, gesture?: object): void {
  const { stored, chosen } = present();
  store(stored.with(chosen[0], withCornerAfter(stored[chosen[0]], after, standpointOf(currentCase()))), gesture);
  select(chosen, after + 1);
}

export function removeCorner(corner: number): void {
  const { stored, chosen } = present();
  if (!canLoseCorner(stored[chosen[0]])) return;
  select(chosen, Math.max(0, corner - 1));
  setValue(["micro", "shapes", chosen[0], "points", corner], undefined);
}
