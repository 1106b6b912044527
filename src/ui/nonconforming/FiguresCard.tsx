import type { ReactElement } from "react";
import { grouped } from "../../base/text.ts";
import type { NonconformingValues } from "../../studies/hmm/nonconforming/values.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { type LaneState, useRuns } from "../state/run-store.ts";

export function valuesOf({ shown }: LaneState): NonconformingValues | undefined {
  return (shown?.result.values as { nonconforming?: NonconformingValues } | undefined)?.nonconforming;
}

function row(name: string, value: number | undefined, format: (value: number) => string): [string, string][] {
  return value === undefined ? [] : [[name, format(value)]];
}

/** The sizes of the spaces, and the absolute errors. */
export function FiguresCard(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { errors = {}, macro, window } = valuesOf(lane) ?? {};
  const given = (lane.shown?.document as HmmDocument | undefined)?.compare?.tensor !== undefined;
  const rows = [
    ...row("Coefficients solved for", macro?.unknowns, grouped),
    ...row("Of these, added to the vertices'", macro?.added || undefined, grouped),
    ...row("Dimension of a window's space", window?.dimension, grouped),
    ...row("First window's k₁₁", window?.tensor[0][0], (value) => figure(value, 6)),
    ...row("First window's k₂₂", window?.tensor[1][1], (value) => figure(value, 6)),
    ...row("Broken H¹ error", errors.H1, figure),
    ...row("L² error", errors.L2, figure),
    ...row("Greatest tensor error", errors.tensor, figure),
  ];
  return (
    <Card title="Nonconforming elements" lane={lane}>
      <Figures rows={rows} />
      <p className="help">
        Each function is linear on a quadrilateral, and meets its neighbours only at the midpoints of the edges.
        {window && " The card of the periodic cell keeps to conforming elements, so its tensor may differ."}
        {Object.keys(errors).length > 0 && " These errors are absolute."}
        {errors.tensor !== undefined &&
          ` The tensors are measured against ${given ? "the one that the case gives" : "a much finer periodic cell"}.`}
      </p>
    </Card>
  );
}
