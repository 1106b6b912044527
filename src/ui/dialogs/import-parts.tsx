// The pieces that the two import dialogs share.
import { type ReactElement, useState } from "react";
import type { ArrayChoice } from "../../io/reading.ts";
import { DEFAULT_POISSON_RATIO, type MicroSpec, type Phase } from "../../micro/medium/medium.ts";
import { flowKindsOf, isFlow } from "../../micro/pores/kinds.ts";
import type { Case } from "../../studies/registry.ts";
import { phaseColour } from "../colours.ts";
import { Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { withMaterial } from "../edits/material.ts";
import { phaseFor, switchDimension } from "../edits/physics.ts";
import { switchStudy } from "../edits/study.ts";
import { edit, useCase, useCaseStore } from "../state/case-store.ts";
import { readAgain } from "../state/opening.ts";
import { setView, showProblem, type Source } from "../state/view-store.ts";
import "../styles/files.css";
import { closeDialog } from "./Modal.tsx";

export function Facts({
  format,
  facts,
  remarks,
}: {
  format: string;
  facts: string[];
  remarks: string[];
}): ReactElement {
  return (
    <>
      <ul className="facts" aria-label="Facts">
        {[format, ...facts].map((fact) => (
          <li key={fact}>{fact}</li>
        ))}
      </ul>
      {remarks.length > 0 && <p className="help">{remarks.join(" ")}</p>}
    </>
  );
}

export function ArrayMenu({
  source,
  arrays,
  label,
}: {
  source: Source;
  arrays: ArrayChoice | undefined;
  label: string;
}): ReactElement | null {
  if (!arrays || arrays.names.length < 2) return null;
  return (
    <div className="field-row">
      <span>{label}</span>
      <Menu
        label={label}
        choices={arrays.names.map((name) => ({ value: name, label: name }))}
        value={source.options.array ?? arrays.chosen}
        onChange={(array) => void readAgain(source, { ...source.options, array })}
      />
    </div>
  );
}

/** A file gives no formulas or tensors. */
const plain = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);

/** The phases with what the user has typed over them. `keys` tells each one's edits from the others'. */
export function useMaterials(given: Phase[], keys: string[]): [Phase[], (index: number, change: Phase) => void] {
  const { physics } = useCase();
  const [edits, setEdits] = useState(new Map<string, Phase>());
  const change = (index: number, phase: Phase): void =>
    setEdits(new Map(edits).set(keys[index], { ...edits.get(keys[index]), ...phase }));
  // A placeholder of one physics must not hide the modulus that the user types for the other.
  const own = (phase: Phase): Phase =>
    physics === "elasticity" && phase.E === undefined ? { name: phase.name, E: plain(phase.a) } : phase;
  return [given.map((phase, index) => phaseFor(physics, { ...own(phase), ...edits.get(keys[index]) })), change];
}

interface TableProps {
  heading: string;
  phases: Phase[];
  fractions: number[];
  onChange(index: number, change: Phase): void;
}

export function MaterialTable({ heading, phases, fractions, onChange }: TableProps): ReactElement {
  const { physics } = useCase();
  const elastic = physics === "elasticity";
  const kinds = isFlow({ physics }) ? flowKindsOf(phases) : undefined;
  const [key, modulus] = elastic ? (["E", "Young's modulus"] as const) : (["a", "Conductivity"] as const);
  return (
    <div className="materials">
      <table className="phases">
        <thead>
          <tr>
            <th colSpan={2}>{heading}</th>
            <th>{kinds ? "" : elastic ? "E" : modulus}</th>
            {elastic && <th>ν</th>}
            <th>{kinds ? "Fluid" : "Void"}</th>
            <th>%</th>
          </tr>
        </thead>
        <tbody>
          {phases.map((phase, index) => (
            <tr key={index}>
              <td>
                <span className={phase.void ? "swatch void" : "swatch"} style={{ color: phaseColour(index) }} />
              </td>
              <td className="name">{phase.name}</td>
              <td>
                {!phase.void && !kinds && (
                  <NumberInput
                    label={`${modulus} of ${phase.name}`}
                    value={plain(phase[key])}
                    onChange={(value) => onChange(index, { [key]: value })}
                    refuse={(value) => (value > 0 ? undefined : "This must be positive. For a hole, tick Void.")}
                  />
                )}
              </td>
              {elastic && (
                <td>
                  {!phase.void && (
                    <NumberInput
                      label={`Poisson's ratio of ${phase.name}`}
                      value={plain(phase.nu) ?? DEFAULT_POISSON_RATIO}
                      onChange={(nu) => onChange(index, { nu })}
                      refuse={(value) => (value > -1 && value < 0.5 ? undefined : "This must lie between −1 and 0.5.")}
                    />
                  )}
                </td>
              )}
              <td className="centred">
                <input
                  type="checkbox"
                  aria-label={`${phase.name} is ${kinds ? "fluid" : "void"}`}
                  checked={kinds ? kinds[index] === "fluid" : (phase.void ?? false)}
                  onChange={({ target: { checked } }) =>
                    onChange(index, kinds ? { flow: checked ? "fluid" : "solid" } : { void: checked || undefined })
                  }
                />
              </td>
              <td className="fraction">{(100 * fractions[index]).toFixed(2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function ImportButtons({
  source,
  action,
  disabled,
  onUse,
}: {
  source: Source;
  action: string;
  disabled?: boolean;
  onUse?(): void;
}): ReactElement {
  return (
    <div className="button-row end">
      {source.problem && (
        <p className="problem" role="alert">
          {source.problem}
        </p>
      )}
      <button type="button" onClick={closeDialog}>
        Cancel
      </button>
      <button
        type="button"
        className="primary"
        disabled={disabled || source.busy || source.problem !== undefined}
        onClick={onUse}
      >
        {action}
      </button>
    </div>
  );
}

/** One edit that can be undone. It counts as an opening, so that the viewports frame what has come in. */
export function adopt(name: string, change: (document: Case) => Case): void {
  try {
    edit((document) => ({ ...change(document), title: name.slice(0, 300), notes: undefined }));
  } catch (error) {
    return showProblem(`${name} cannot be used`, error);
  }
  useCaseStore.setState(({ opening }) => ({ opening: opening + 1 }));
  closeDialog();
}

export function adoptCell(source: Source, micro: MicroSpec, phases: Phase[]): void {
  adopt(source.name, (document) => {
    const showingIt = document.study === "concrete" ? switchStudy(document, "cell") : document;
    return withMaterial(switchDimension(showingIt, micro.period!.length as 1 | 2 | 3), micro, phases);
  });
  if (micro.kind === "pixels") setView({ source });
}
