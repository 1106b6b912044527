import type { ReactElement } from "react";
import { phaseColour } from "../colours.ts";
import { setValue } from "../state/case-store.ts";
import { setView, useView } from "../state/view-store.ts";

interface Props {
  phase: { name?: string; void?: boolean };
  index: number;
}

/** The swatch and the name, with which a row of any table of phases starts. */
export function PhaseHead({ phase, index }: Props): ReactElement {
  const marked = useView((view) => view.paint === index);
  return (
    <>
      <td>
        <input
          type="radio"
          name="paint"
          className={phase.void ? "swatch void" : "swatch"}
          style={{ color: phaseColour(index) }}
          aria-label={`Draw with phase ${index}`}
          title="Mark this phase, to draw with it or choose its material"
          checked={marked}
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
    </>
  );
}
