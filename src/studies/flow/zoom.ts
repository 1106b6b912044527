// The cell at one point of a part, under that point's own drive f − ∇p.
import { Locator } from "../../fem/locate.ts";
import type { Arena } from "../../kernels/heap.ts";
import { matrixOfSymmetric } from "../../micro/pores/description.ts";
import { meshOfCase } from "../hmm/macro-run.ts";
import { Materials } from "../hmm/materials.ts";
import type { Memo } from "../memo.ts";
import type { Case } from "../registry.ts";
import { type Result, resultOf } from "../result.ts";
import type { Focus } from "../study.ts";
import { viewsOf } from "./finer-view.ts";
import { Level } from "./level.ts";
import { descriptionOf, memoFor } from "./materials.ts";
import { settingsOf } from "./settings.ts";

function materialAt(document: Case, at: number[], arena: Arena): number {
  if (document.study !== "hmm" || !document.materials?.length) return 0;
  const mesh = meshOfCase(document);
  return new Materials(document, arena).ofCells(mesh)[new Locator(mesh).locate(at)?.cell ?? 0];
}

export function inspect(document: Case, focus: Focus, arena: Arena, memo: Memo): Result<object> {
  const { at = [0, 0] } = focus;
  const settings = { ...settingsOf(document), method: "auto", stability: "constant" } as const;
  const description = descriptionOf(document, materialAt(document, at, arena));
  const level = new Level(description, { sites: [at], count: 1 }, settings);
  level.prepare(arena, memoFor(memo, document), () => undefined);
  const flow = level.family.solve(at, level.direct.finer);
  const { values, ...views } = viewsOf(description, at, flow, focus);
  return resultOf({ at, tensor: matrixOfSymmetric(flow.tensor), ...values }, { ...views, converged: flow.converged });
}
