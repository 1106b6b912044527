import type { ReactElement } from "react";
import { EXPERIMENT_NAMES } from "../../studies/concrete/labels.ts";
import type { ExperimentName } from "../../studies/concrete/schema.ts";
import { Equation } from "../controls/Equation.tsx";
import { Description } from "../shell/Description.tsx";
import { equationOf } from "../shell/equations.ts";
import { setValue } from "../state/case-store.ts";
import { FAMILIES, viewsOf } from "./experiments.ts";
import { MixPanel } from "./MixPanel.tsx";
import { SpecimenPanel } from "./specimen/SpecimenPanel.tsx";
import { useConcrete } from "./state.ts";

/** The side panel. Concrete has none of the other studies' settings. */
export function Panel(): ReactElement {
  const document = useConcrete();
  const { help, Knobs, Material, specimen, mixless } = viewsOf(document.experiment);
  return (
    <aside className="side" aria-label="Settings">
      <section aria-label="Problem">
        <Description />
        <Equation tex={equationOf(document)} />
      </section>
      <section aria-label="Experiment">
        <select
          className="experiment"
          aria-label="Experiment"
          value={document.experiment}
          onChange={(event) => setValue(["experiment"], event.target.value)}
        >
          {Object.entries(FAMILIES).map(([family, experiments]) => (
            <optgroup key={family} label={family}>
              {Object.keys(experiments).map((name) => (
                <option key={name} value={name}>
                  {EXPERIMENT_NAMES[name as ExperimentName]}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
        <p className="help">{help}</p>
        {Knobs && <Knobs />}
      </section>
      {!mixless && <MixPanel />}
      {specimen && <SpecimenPanel place={specimen} />}
      {Material && <Material />}
    </aside>
  );
}
