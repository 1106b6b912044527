import { X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { describeSolution, doubtAbout } from "../../studies/vary/remarks.ts";
import type { VaryValues } from "../../studies/vary/table.ts";
import { IconButton } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { changeSweep } from "./VaryControls.tsx";

/** The target is only a draft until Solve is pressed, since a search takes many runs. */
export function TargetForm({ target }: { target: number | undefined }): ReactElement {
  const [draft, setDraft] = useState({ over: target, value: target });
  const value = draft.over === target ? draft.value : target;
  return (
    <form
      className="vary-row vary-target"
      onSubmit={(event) => {
        event.preventDefault();
        if (!event.currentTarget.querySelector("[aria-invalid=true]")) changeSweep({ target: value });
      }}
    >
      <span>Target</span>
      <NumberInput
        label="Target value"
        placeholder="a value to hit"
        value={value}
        onChange={(typed) => setDraft({ over: target, value: typed })}
      />
      <button type="submit" className="primary" disabled={value === undefined}>
        Solve
      </button>
      {target !== undefined && (
        <IconButton icon={X} label="Remove the target" onClick={() => changeSweep({ target: undefined })} />
      )}
    </form>
  );
}

interface Props {
  table: VaryValues;
  /** The value that the swept numbers have in the case, if they share one. */
  present: number | undefined;
  onAdopt(value: number): void;
}

export function Solutions({ table: { solve, label, curves }, present, onAdopt }: Props): ReactElement {
  const doubt = solve && doubtAbout(solve, curves[0].label);
  return (
    <div className="vary-solutions" aria-live="polite">
      {doubt && <p className="help caution">{doubt}</p>}
      {solve?.solutions.map((solution) => (
        <div key={solution.value} className="advice">
          <span>
            {label} = <b>{solution.value}</b> {describeSolution(solution)}
          </span>
          <button type="button" disabled={solution.value === present} onClick={() => onAdopt(solution.value)}>
            {solution.value === present ? "In use" : "Use it"}
          </button>
        </div>
      ))}
    </div>
  );
}
