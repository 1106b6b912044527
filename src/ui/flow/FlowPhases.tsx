import { Plus, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import type { Phase } from "../../micro/medium/medium.ts";
import { type FlowKind, flowKindsOf } from "../../micro/pores/kinds.ts";
import type { FlowCellValues } from "../../studies/flow/cell.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { GradedRow } from "../controls/GradedInput.tsx";
import type { Choice } from "../controls/Segmented.tsx";
import { withNewPhase, withoutPhase } from "../edits/material.ts";
import { edit, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, toast, useView } from "../state/view-store.ts";
import { withFinerCell, withKind, withLargerScale } from "./edits.ts";
import { FinerCellFields } from "./FinerCellFields.tsx";
import { PhaseHead } from "../micro/PhaseHead.tsx";

const KINDS: Choice<FlowKind>[] = [
  { value: "fluid", label: "Fluid" },
  { value: "solid", label: "Solid" },
  { value: "porous", label: "Porous" },
];

function PorousPhase({ phase, index }: { phase: Phase; index: number }): ReactElement {
  const { cell, permeability, name } = phase;
  const isTensor = Array.isArray(permeability) && Array.isArray(permeability[0]);
  return (
    <>
      <label className="check" title="Its drag then comes from a Stokes cell at each quadrature point: three scales">
        <input
          type="checkbox"
          checked={cell !== undefined}
          onChange={({ target }) => edit((now) => withFinerCell(now, index, target.checked))}
        />
        {`“${name || `Phase ${index}`}” is made of a finer cell`}
      </label>
      {cell && <FinerCellFields cell={cell} path={["phases", index, "cell"]} />}
      {!cell && isTensor && <p className="help">Its permeability is a tensor, which the case holds.</p>}
      {!cell && !isTensor && (
        <GradedRow
          label="Its permeability"
          path={["phases", index, "permeability"]}
          value={(permeability as number) ?? ""}
        />
      )}
    </>
  );
}

function addLargerScale(): void {
  edit(withLargerScale);
  toast("Your cell now fills the porous block of a larger one. Undo takes you back to it.");
}

/** What each phase is to the fluid. The marked one is what the tools draw with. */
export function FlowPhases(): ReactElement {
  const { phases } = useCase();
  const paint = Math.min(
    useView((view) => view.paint),
    phases.length - 1,
  );
  const { shown, fresh } = useRuns((runs) => runs.cell);
  const fractions = (shown?.result.values as FlowCellValues | undefined)?.fractions;
  const kinds = flowKindsOf(phases);
  return (
    <>
      <table className="phases">
        <thead>
          <tr>
            <th colSpan={2}>Phase</th>
            <th>Kind</th>
            <th title="The share of the cell, as it is meshed. The first solid phase stands for all.">%</th>
          </tr>
        </thead>
        <tbody>
          {phases.map((phase, index) => (
            <tr key={index}>
              <PhaseHead phase={phase} index={index} />
              <td>
                <Menu
                  label={`Kind of phase ${index}`}
                  choices={KINDS}
                  value={kinds[index]}
                  onChange={(kind) => edit((now) => withKind(now, index, kind))}
                />
              </td>
              <td className={fresh ? "fraction" : "fraction stale"}>
                {fractions?.[index] === undefined ? "" : (100 * fractions[index]).toFixed(2)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="phases-tools">
        <button
          type="button"
          className="quiet"
          disabled={phases.length >= 32}
          onClick={() => {
            edit(withNewPhase);
            setView({ paint: phases.length });
          }}
        >
          <Plus size={14} /> Add a phase
        </button>
        {!phases.some(({ cell }) => cell) && (
          <button
            type="button"
            className="quiet"
            title="Makes this cell the inside of a porous phase"
            onClick={addLargerScale}
          >
            <Plus size={14} /> Add a larger scale
          </button>
        )}
        {phases.length > 2 && (
          <IconButton
            icon={Trash2}
            label="Remove the marked phase"
            onClick={() => edit((now) => withoutPhase(now, paint))}
          />
        )}
      </div>
      {phases.map(
        (phase, index) => kinds[index] === "porous" && <PorousPhase key={index} phase={phase} index={index} />,
      )}
    </>
  );
}
