import { Plus, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import { formatPath } from "../../base/errors.ts";
import { DEFAULT_POISSON_RATIO, type Phase } from "../../micro/medium/medium.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { phaseColour } from "../colours.ts";
import { IconButton } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { withNewPhase, withoutPhase } from "../edits/material.ts";
import { phaseFor } from "../edits/physics.ts";
import { edit, setValue, useCase } from "../state/case-store.ts";
import { useFault, useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";

const COLUMNS = {
  a: { symbol: "a", name: "Conductivity" },
  E: { symbol: "E", name: "Young's modulus" },
  nu: { symbol: "ν", name: "Poisson's ratio" },
};

function Modulus({
  phase,
  index,
  column,
}: {
  phase: Phase;
  index: number;
  column: keyof typeof COLUMNS;
}): ReactElement {
  const path = ["phases", index, column];
  const faulty = useFault(path) !== undefined;
  const value = phase[column] ?? (column === "nu" ? DEFAULT_POISSON_RATIO : undefined);
  return (
    <td>
      {!phase.void && (
        <NumberInput
          label={`${COLUMNS[column].name} of phase ${index}`}
          value={value}
          faulty={faulty}
          onChange={(next) => setValue(path, next, formatPath(path))}
        />
      )}
    </td>
  );
}

/** The materials of a drawing or image. The marked one is what the tools draw with. */
export function PhaseTable(): ReactElement {
  const { phases, physics, dimension } = useCase();
  const paint = Math.min(
    useView((view) => view.paint),
    phases.length - 1,
  );
  const { shown, fresh } = useRuns((runs) => runs.cell);
  const fractions = (shown?.result.values as CellValues | undefined)?.fractions;
  const columns: (keyof typeof COLUMNS)[] = physics === "conduction" ? ["a"] : dimension === 1 ? ["E"] : ["E", "nu"];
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
              <td>
                <input
                  type="radio"
                  name="paint"
                  className={phase.void ? "swatch void" : "swatch"}
                  style={{ color: phaseColour(index) }}
                  aria-label={`Draw with phase ${index}`}
                  title="Draw with this phase"
                  checked={index === paint}
                  onChange={() => setView({ paint: index })}
                />
              </td>
              <td className="name">
                <input
                  aria-label={`Name of phase ${index}`}
                  title={phase.name}
                  maxLength={200}
                  placeholder={`Phase ${index}`}
                  value={phase.name ?? ""}
                  onChange={(event) => setValue(["phases", index, "name"], event.target.value, `name ${index}`)}
                />
              </td>
              {columns.map((column) => (
                <Modulus key={column} phase={phase} index={index} column={column} />
              ))}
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
      <div className="button-row">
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
            onClick={() => edit((document) => withoutPhase(document, paint))}
          />
        )}
      </div>
    </>
  );
}
