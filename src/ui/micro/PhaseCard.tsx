import type { ReactElement } from "react";
import { formatPath, type Path } from "../../base/errors.ts";
import { subscript } from "../../base/text.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { kinematicsOf, type PhysicsKind } from "../../fem/kinematics.ts";
import { MATERIALS } from "../../materials/library.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { Menu } from "../controls/buttons.tsx";
import { GradedInput, GradedRow } from "../controls/GradedInput.tsx";
import type { Choice } from "../controls/Segmented.tsx";
import { type Symmetry, symmetryOf, withLibraryMaterial, withSymmetry } from "../edits/phases.ts";
import { edit, setValue, useCase, withValue } from "../state/case-store.ts";
import { standpointOf } from "../state/standpoint.ts";
import { ExpansionFields } from "./ExpansionFields.tsx";

export const SYMMETRIES: Record<PhysicsKind, Choice<Symmetry>[]> = {
  flow: [],
  conduction: [
    { value: "isotropic", label: "Isotropic" },
    { value: "principal", label: "Principal values" },
    { value: "matrix", label: "Full tensor" },
  ],
  elasticity: [
    { value: "isotropic", label: "Isotropic" },
    { value: "cubic", label: "Cubic" },
    { value: "transverse", label: "Transversely isotropic" },
    { value: "orthotropic", label: "Orthotropic" },
    { value: "matrix", label: "Voigt matrix" },
  ],
};

const CONSTANTS = ["E1", "E2", "E3", "nu12", "nu13", "nu23", "G12", "G13", "G23", "C11", "C12", "C44"];

/** An entry and its mirror image change together, except under the one solver that needs no symmetry. */
function MatrixFields({ rows, path, symbol }: { rows: FormulaSource[][]; path: Path; symbol: string }): ReactElement {
  const now = useCase();
  const mirrored = now.study !== "hmm" || now.macro.solver !== "nonlinear";
  const change = (i: number, j: number, value: FormulaSource): void =>
    edit(
      (document) =>
        withValue(withValue(document, [...path, i, j], value), [...path, ...(mirrored ? [j, i] : [i, j])], value),
      formatPath([...path, i, j]),
    );
  return (
    <div className="matrix-fields" style={{ gridTemplateColumns: `repeat(${rows.length}, minmax(0, 1fr))` }}>
      {rows.flatMap((row, i) =>
        rows.map((_, j) => (
          <GradedInput
            key={`${i}${j}`}
            label={`${symbol}, row ${i + 1}, column ${j + 1}`}
            path={[...path, i, j]}
            value={row[j]}
            onChange={(value) => row.length === rows.length && rows[j].length === rows.length && change(i, j, value)}
          />
        )),
      )}
    </div>
  );
}

export function TensorFields({ phase, path }: { phase: Phase; path: Path }): ReactElement {
  const { physics } = useCase();
  const { a, stiffness } = phase;
  if (physics === "conduction") {
    return symmetryOf(physics, phase) === "matrix" ? (
      <MatrixFields rows={a as FormulaSource[][]} path={[...path, "a"]} symbol="a" />
    ) : (
      <GradedRow label="Values" names="123" path={[...path, "a"]} value={a as FormulaSource[]} />
    );
  }
  if (stiffness!.kind === "matrix") {
    const { labels } = kinematicsOf(physics, stiffness!.C.length === 3 ? 2 : 3);
    return (
      <>
        <MatrixFields rows={stiffness!.C} path={[...path, "stiffness", "C"]} symbol="C" />
        <p className="help">Order {labels.join(", ")}, with engineering shear.</p>
      </>
    );
  }
  const constants = stiffness as Record<string, FormulaSource>;
  return (
    <>
      <div className="constant-fields">
        {CONSTANTS.filter((key) => key in constants).map((key) => (
          <label key={key}>
            {key.replace("nu", "ν").replace(/\d+/, subscript)}
            <GradedInput label={key} path={[...path, "stiffness", key]} value={constants[key]} />
          </label>
        ))}
      </div>
      {stiffness!.kind === "transverse" && <p className="help">Axis 1 is the fibre's, at first along x.</p>}
    </>
  );
}

/** One angle in the plane, or three if the material can leave it. */
function TurnFields({ phase, path }: { phase: Phase; path: Path }): ReactElement {
  const { physics, dimension } = useCase();
  const { a, stiffness, angle = 0 } = phase;
  const spatial =
    physics === "conduction" ? (a as unknown[]).length === 3 : stiffness?.kind !== "matrix" || stiffness.C.length === 6;
  const turn = Array.isArray(angle) || !(spatial || dimension === 3) ? angle : [0, 0, angle];
  return (
    <>
      <GradedRow label={Array.isArray(turn) ? "Turn, °" : "Turn, degrees"} path={[...path, "angle"]} value={turn} />
      {Array.isArray(turn) && <p className="help">About x, then y, then z.</p>}
    </>
  );
}

/** The library and the anisotropy of one phase. */
export function PhaseCard({ index }: { index: number }): ReactElement {
  const document = useCase();
  const { physics } = document;
  const phase = document.phases[index];
  const path = ["phases", index];
  const symmetry = symmetryOf(physics, phase);
  const anisotropic = symmetry !== "isotropic" && !phase.void;
  const expands = physics === "elasticity" && !phase.void;
  const offered = MATERIALS.filter(({ E, stiffness }) => physics === "conduction" || (E ?? stiffness) !== undefined);

  function chooseMaterial(chosen: string): void {
    const material = offered.find(({ name }) => name === chosen)!;
    edit((now) => withLibraryMaterial(now, index, material));
  }

  return (
    <fieldset className="inset phase-card" aria-label={`Material of phase ${index}`}>
      <p className="help">Marked phase: {phase.name || index}</p>
      <div className="side-by-side">
        <select
          aria-label="Material from the library"
          value=""
          onChange={(event) => chooseMaterial(event.target.value)}
        >
          <option value="" disabled>
            Library…
          </option>
          {[...new Set(offered.map(({ group }) => group))].map((group) => (
            <optgroup key={group} label={group}>
              {offered.map(
                (material) => material.group === group && <option key={material.name}>{material.name}</option>,
              )}
            </optgroup>
          ))}
        </select>
        {!phase.void && (
          <Menu
            label="Symmetry"
            choices={SYMMETRIES[physics]}
            value={symmetry}
            onChange={(next) => setValue(path, withSymmetry(document, phase, next, standpointOf(document)))}
          />
        )}
      </div>
      {anisotropic && <TensorFields phase={phase} path={path} />}
      {expands && <ExpansionFields index={index} />}
      {(anisotropic || (expands && Array.isArray(phase.alpha))) && <TurnFields phase={phase} path={path} />}
    </fieldset>
  );
}
