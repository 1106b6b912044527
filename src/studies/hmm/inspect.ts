import { Locator } from "../../fem/locate.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { boxView } from "../box-view.ts";
import { type Result, resultOf } from "../result.ts";
import type { Focus } from "../study.ts";
import { meshOfCase } from "./macro-run.ts";
import { Materials } from "./materials.ts";
import type { HmmCase } from "./schema.ts";

export function inspect(
  document: HmmCase,
  { at, strain }: Focus,
  arena: Arena,
): Result<{ tensor: Matrix; at?: number[] }> {
  const materials = new Materials(document, arena);
  const mesh = document.materials?.length ? meshOfCase(document) : undefined;
  const number = mesh ? materials.ofCells(mesh)[new Locator(mesh).locate(at!)?.cell ?? 0] : 0;
  const open = materials.using(number, ({ model }) => model?.open(at!));
  if (!open) return resultOf({ tensor: materials.tensorAt(number, at!).tensor });
  const { tensor, converged, warnings } = open.solution;
  return resultOf({ tensor, at: at! }, { converged, warnings, ...boxView(open, strain) });
}
