import type { ReactElement } from "react";
import { DEFAULT_POISSON_RATIO } from "../../micro/medium/medium.ts";
import { Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { symmetryOf, withSymmetry } from "../edits/phases.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { SYMMETRIES, TensorFields } from "../micro/PhaseCard.tsx";
import { setValue } from "../state/case-store.ts";
import { useFault } from "../state/run-store.ts";

const PATH = ["phases", 0];
const MODULI = { E: "Young's modulus", nu: "Poisson's ratio" };

function Modulus({ name, value }: { name: keyof typeof MODULI; value: unknown }): ReactElement {
  const path = [...PATH, name];
  return (
    <div className="field-row">
      <span>{MODULI[name]}</span>
      <NumberInput
        label={`${MODULI[name]} of the grains`}
        value={typeof value === "number" ? value : undefined}
        faulty={useFault(path) !== undefined}
        onChange={(next) => setValue(path, next, `grain ${name}`)}
      />
    </div>
  );
}

/** The elasticity of one grain, which is the case's first phase. */
export function GrainMaterial({ document }: { document: HmmDocument }): ReactElement {
  const [phase = {}] = document.phases;
  const symmetry = symmetryOf("elasticity", phase);
  return (
    <>
      <div className="field-row" title="Each grain is turned at random.">
        <span>A grain is</span>
        <Menu
          label="Symmetry"
          choices={SYMMETRIES.elasticity}
          value={symmetry}
          onChange={(next) => setValue(PATH, withSymmetry(document, phase, next, [0, 0]))}
        />
      </div>
      {symmetry === "isotropic" ? (
        <>
          <Modulus name="E" value={phase.E} />
          <Modulus name="nu" value={phase.nu ?? DEFAULT_POISSON_RATIO} />
        </>
      ) : (
        <TensorFields phase={phase} path={PATH} />
      )}
    </>
  );
}
