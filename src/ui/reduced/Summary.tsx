import type { ReactElement } from "react";
import { counted, grouped } from "../../base/text.ts";
import { formSentence } from "../../studies/hmm/reduced/remarks.ts";
import type { BasisValues, ReducedValues } from "../../studies/hmm/reduced/values.ts";
import { figure } from "../format.ts";
import { Figures } from "../results/StudyCards.tsx";

type Row = [string, string];

function optional(name: string, value: number | undefined): Row[] {
  return value === undefined ? [] : [[name, figure(value)]];
}

function coercivityOf({ coercivity, anchors, points }: BasisValues): string {
  const method = coercivity === "scm" ? `SCM, ${counted(anchors, "anchor")}` : "min-Θ";
  return points.fromSites > 0 ? `${method}; pointwise at ${grouped(points.fromSites)}` : method;
}

export function Summary({ basis, values }: { basis: BasisValues; values: ReducedValues }): ReactElement {
  const { size, picks, unknowns, bound, check, interpolation } = basis;
  const { comparison, pointwise } = values;
  const rows: Row[] = [
    ["Functions", `${size}${size < picks.length ? ` of ${picks.length}` : ""}`],
    ["Unknowns of a full solve", grouped(unknowns)],
    ["Coercivity", coercivityOf(basis)],
    ["Bound on any tensor's error", figure(bound.relative)],
    ...optional("Error in a spot check", comparison ? undefined : check.error),
    ...optional("Greatest true error", comparison?.tensor),
    ...optional("Solution against FE-HMM, L²", comparison?.L2),
    ...optional("Error of the interpolation", interpolation?.error),
    ...optional("Error in ∇u, reconstructed at each x", pointwise?.H1),
  ];
  return (
    <>
      <Figures rows={rows} />
      <p className="help">{formSentence(basis)} Errors are relative.</p>
    </>
  );
}
