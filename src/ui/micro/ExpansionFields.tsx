import type { ReactElement } from "react";
import type { Case } from "../../studies/registry.ts";
import { GradedRow } from "../controls/GradedInput.tsx";
import { edit, setValue, useCase } from "../state/case-store.ts";

/** About that of steel or concrete, per kelvin. */
export const USUAL_EXPANSION = 1e-5;

function withExpansions(document: Case, wanted: boolean): Case {
  const phases = document.phases.map(({ alpha = USUAL_EXPANSION, ...phase }) => (wanted ? { ...phase, alpha } : phase));
  return { ...document, phases };
}

/** The thermal expansion of one solid phase. The switch is for all of them, since the cell's needs each one's. */
export function ExpansionFields({ index }: { index: number }): ReactElement {
  const { phases } = useCase();
  const { alpha } = phases[index];
  const path = ["phases", index, "alpha"];
  const complete = phases.every((phase) => phase.void || phase.alpha !== undefined);
  const principal = Array.isArray(alpha);
  return (
    <>
      <label className="check">
        <input type="checkbox" checked={complete} onChange={() => edit((now) => withExpansions(now, !complete))} />
        Thermal expansion
      </label>
      {alpha !== undefined && (
        <>
          <GradedRow label="α, per degree" names="123" path={path} value={alpha} />
          <label className="check">
            <input
              type="checkbox"
              checked={principal}
              onChange={() => setValue(path, principal ? alpha[0] : [alpha, alpha, alpha])}
            />
            α differs by axis
          </label>
        </>
      )}
    </>
  );
}
