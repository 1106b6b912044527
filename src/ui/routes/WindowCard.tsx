import { Check, Move } from "lucide-react";
import type { ReactElement } from "react";
import { subscript } from "../../base/text.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { isClassical } from "../../micro/methods.ts";
import type { WindowValues } from "../../studies/hmm/inspect.ts";
import type { WindowState } from "../../studies/hmm/routes/window-state.ts";
import type { CaseOf } from "../../studies/registry.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { useRuns } from "../state/run-store.ts";
import { openElement } from "./store.ts";
import "../styles/routes.css";

/** The fields of an iterative solve are accurate to about this. */
const BALANCED = 1e-5;

type Row = [label: string, micro: number, macro: number | undefined];

/** What is rounding beside the greatest of its kind is shown as zero. */
function tidied(values: number[]): number[] {
  const greatest = Math.max(...values.map(Math.abs));
  return values.map((value) => (Math.abs(value) < 1e-9 * greatest ? 0 : value));
}

function rowsOf(state: WindowState, { physics, dimension }: CaseOf<"hmm">): Row[] {
  const { labels } = kinematicsOf(physics, dimension);
  const [symbol, sign] = physics === "elasticity" ? ["Stress σ", 1] : ["Flux q", -1];
  const [micro, macro] = [state.meanStress, state.stress].map(tidied);
  const rows = labels.map((label, row): Row => [symbol + subscript(label), sign * micro[row], sign * macro[row]]);
  if (state.meanStressAcross !== undefined) rows.push(["Stress σ₃₃", state.meanStressAcross, undefined]);
  return [...rows, ["Energy density", state.microEnergy, state.macroEnergy]];
}

function Verdict({ state, classical }: { state: WindowState; classical: boolean }): ReactElement {
  const { microEnergy, macroEnergy } = state;
  if (microEnergy === 0) return <p className="help">This point is not strained.</p>;
  const gap = Math.abs(microEnergy - macroEnergy) / Math.max(microEnergy, Math.abs(macroEnergy));
  if (gap > BALANCED) {
    return (
      <p className="help caution">
        The energies differ by {figure(100 * gap)} %.{" "}
        {classical
          ? "The window is not solved accurately."
          : "This method filters or damps its window, so plain means need not meet Hill-Mandel."}
      </p>
    );
  }
  return (
    <p className="balanced">
      <Check size={14} aria-hidden /> Hill-Mandel holds, to {Math.min(15, Math.floor(-Math.log10(gap)))} digits.
    </p>
  );
}

/** The means over the open window, beside what the structure has at that point. */
export function WindowCard(): ReactElement | null {
  const { probe, study } = useRuns();
  const state = (probe.shown?.result.values as WindowValues | undefined)?.state;
  if (!state) return null;
  const document = probe.shown!.document as CaseOf<"hmm">;
  return (
    <Card title="Means of the open window" lane={{ ...probe, fresh: probe.fresh && study.fresh }}>
      <table className="side-table">
        <thead>
          <tr>
            <td />
            <th scope="col">Micro mean</th>
            <th scope="col">Macro</th>
          </tr>
        </thead>
        <tbody>
          {rowsOf(state, document).map(([label, micro, macro]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{figure(micro, 5)}</td>
              <td>{figure(macro ?? NaN, 5)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Verdict state={state} classical={isClassical(document.sampling.method.kind)} />
      {document.macro.solver !== "nonlinear" && (
        <button type="button" className="quiet" disabled={!study.fresh} onClick={openElement}>
          <Move size={14} aria-hidden /> Drag the nodes of its element
        </button>
      )}
    </Card>
  );
}
