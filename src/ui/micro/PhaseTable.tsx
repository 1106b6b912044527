import { Plus, Trash2 } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import type { FormulaSource } from "../../formula/parse.ts";
import { mixedUnitsWarning, moduliUnit, QUANTITIES, UNIT_SIZES } from "../../materials/units.ts";
import { DEFAULT_POISSON_RATIO, type Phase } from "../../micro/medium/medium.ts";
import { isAnisotropic } from "../../micro/medium/phase-moduli.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { GradedInput } from "../controls/GradedInput.tsx";
import { withNewPhase, withoutPhase } from "../edits/material.ts";
import { withUnit } from "../edits/phases.ts";
import { phaseFor } from "../edits/physics.ts";
import { edit, setValue, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";
import { PhaseCard } from "./PhaseCard.tsx";
import { PhaseHead } from "./PhaseHead.tsx";

const COLUMNS = {
  a: { symbol: "a", name: "Conductivity" },
  E: { symbol: "E", name: "Young's modulus" },
  nu: { symbol: "ν", name: "Poisson's ratio" },
};

type Column = keyof typeof COLUMNS;

function Moduli({ phase, index, columns }: { phase: Phase; index: number; columns: Column[] }): ReactNode {
  const { physics } = useCase();
  if (isAnisotropic(physics, phase)) {
    return (
      <td colSpan={columns.length}>
        <button
          type="button"
          className="quiet"
          aria-label={`Tensor of phase ${index}`}
          onClick={() => setView({ paint: index })}
        >
          tensor
        </button>
      </td>
    );
  }
  return columns.map((column) => (
    <td key={column}>
      {!phase.void && (
        <GradedInput
          label={`${COLUMNS[column].name} of phase ${index}`}
          path={["phases", index, column]}
          value={(phase[column] as FormulaSource) ?? (column === "nu" ? DEFAULT_POISSON_RATIO : undefined)}
        />
      )}
    </td>
  ));
}

function UnitMenu(): ReactElement {
  const document = useCase();
  const quantity = QUANTITIES[document.physics];
  const implied = moduliUnit({ ...document, units: undefined });
  const units = Object.keys(UNIT_SIZES[quantity]).map((unit) => ({ value: unit, label: unit }));
  return (
    <Menu
      label="Unit of the moduli"
      choices={implied ? units : [{ value: "none", label: "No units" }, ...units]}
      value={moduliUnit(document) ?? "none"}
      onChange={(unit) => edit((now) => withUnit(now, unit === "none" ? undefined : unit))}
    />
  );
}

/** The materials of a drawing or image. The marked one is what the tools draw with. */
export function PhaseTable(): ReactElement {
  const document = useCase();
  const { phases, physics, dimension } = document;
  const mixed = mixedUnitsWarning(document);
  const paint = Math.min(
    useView((view) => view.paint),
    phases.length - 1,
  );
  const { shown, fresh } = useRuns((runs) => runs.cell);
  const fractions = (shown?.result.values as CellValues | undefined)?.fractions;
  const columns: Column[] = physics === "conduction" ? ["a"] : dimension === 1 ? ["E"] : ["E", "nu"];
  return (
    <>
      <table className="phases">
        <thead>
          <tr>
            <th colSpan={2}>Phase</th>
            {columns.map((column) => (
              <th key={column} title={COLUMNS[column].name}>
                <i>{COLUMNS[column].symbol}</i>
              </th>
            ))}
            <th>Void</th>
            <th title="The share of the cell, as it is meshed">%</th>
          </tr>
        </thead>
        <tbody>
          {phases.map((phase, index) => (
            <tr key={index}>
              <PhaseHead phase={phase} index={index} />
              <Moduli phase={phase} index={index} columns={columns} />
              <td className="centred">
                <input
                  type="checkbox"
                  aria-label={`Phase ${index} is void`}
                  checked={phase.void ?? false}
                  onChange={(event) =>
                    setValue(
                      ["phases", index],
                      phaseFor(physics, { ...phase, void: event.target.checked || undefined }),
                    )
                  }
                />
              </td>
              <td className={fresh ? "fraction" : "fraction stale"}>
                {fractions?.[index] === undefined ? "" : (100 * fractions[index]).toFixed(2)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {phases[paint] && <PhaseCard index={paint} />}
      {mixed && <p className="notice">{mixed}</p>}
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
        {phases.length > 2 && (
          <IconButton
            icon={Trash2}
            label="Remove the marked phase"
            onClick={() => edit((now) => withoutPhase(now, paint))}
          />
        )}
        <UnitMenu />
      </div>
    </>
  );
}
