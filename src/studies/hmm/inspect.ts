import { range } from "../../base/arrays.ts";
import { Locator } from "../../fem/locate.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner, type Matrix, matrixOf, transpose } from "../../linalg/dense.ts";
import { withAdditions } from "../additions.ts";
import { boxView } from "../box-view.ts";
import type { Surroundings } from "../fields.ts";
import { type Result, resultOf } from "../result.ts";
import type { Focus, MacroElement } from "../study.ts";
import { solverKitOf } from "./choices/kits.ts";
import { meshOfCase } from "./macro-run.ts";
import { Materials } from "./materials.ts";
import { type ElementResponse, elementResponse } from "./routes/element-response.ts";
import { gaussPointsOf, meshOfElement } from "./routes/gauss-points.ts";
import { type WindowState, windowState } from "./routes/window-state.ts";
import type { HmmCase } from "./schema.ts";

export interface WindowValues {
  tensor: Matrix;
  /** A plain material has no window, and so neither of these. */
  at?: number[];
  state?: WindowState;
}

/** The macro solution and its rotation at the element's Gauss point nearest to `at`. */
function macroAt(element: MacroElement, at: readonly number[]): Surroundings["macro"] {
  const points = gaussPointsOf(meshOfElement(element));
  const gaps = points.map((point) => Math.hypot(...point.at.map((x, axis) => x - at[axis])));
  const { shapes, slopes } = points[gaps.indexOf(Math.min(...gaps))];
  const m = element.values.length / shapes.length;
  const parts = range(m).map((c) => element.values.filter((_, unknown) => unknown % m === c));
  const gradient = parts.map((part) => transpose(slopes).map((along) => inner(along, part)));
  return {
    value: parts.map((part) => inner(shapes, part)),
    rotation: matrixOf(m, at.length, (c, axis) => (m === 1 ? 0 : (gradient[c][axis] - gradient[axis][c]) / 2)),
  };
}

export function inspect(document: HmmCase, focus: Focus, arena: Arena): Result<WindowValues | ElementResponse> {
  const { at, strain, element, transfer } = focus;
  const macro = element && !transfer ? macroAt(element, at!) : undefined;
  const u = document.macro.solver === "nonlinear" ? macro?.value[0] : undefined;
  const materials = new Materials(u === undefined ? document : { ...document, u }, arena);
  const mesh = document.materials?.length ? meshOfCase(document) : undefined;
  const number = mesh ? materials.ofCells(mesh)[new Locator(mesh).locate(at!)?.cell ?? 0] : 0;
  if (transfer) return resultOf(elementResponse(document, number, element!, arena));
  const completed = (result: Result<WindowValues>): Result<WindowValues> =>
    withAdditions(result, [solverKitOf(document.macro)?.atWindow?.(materials, number, focus) ?? {}]);
  const open = materials.using(number, ({ model }) => model?.open(at!));
  if (!open) return completed(resultOf({ tensor: materials.tensorAt(number, at!).tensor }));
  const { tensor, converged, warnings } = open.solution;
  const { state, across } = windowState(open, materials.get(number).medium, strain);
  const round = { epsilon: document.epsilon, macro, across };
  return completed(
    resultOf({ tensor, at: at!, state }, { converged, warnings, ...boxView(open, strain, undefined, round) }),
  );
}
