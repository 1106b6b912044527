import { type ReactElement, useMemo } from "react";
import { extent } from "../../base/arrays.ts";
import { withValue } from "../../base/paths.ts";
import { outputLabel } from "../../studies/vary/labels.ts";
import { DEFAULT_COUNT, outputsOf, pointCountSchema, type Vary } from "../../studies/vary/schema.ts";
import type { SweptCase } from "../../studies/vary/swept-case.ts";
import { Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { currentCase, setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { firstRange, numberChoices, outputChoices } from "./choices.ts";

const SCALES = [
  { value: "linear", label: "Linear" },
  { value: "log", label: "Logarithmic" },
] as const;

const AXES = [
  { value: "number", label: "The number" },
  { value: "fraction", label: "Fraction", help: "The share of the cell that is not background, as meshed" },
] as const;

/** Sets some keys of the sweep, and removes those given as undefined. */
export function changeSweep(change: Partial<Vary>, gesture?: string): void {
  const { vary } = currentCase() as SweptCase;
  setValue(
    ["vary"],
    Object.entries(change).reduce((own, [key, value]) => withValue(own, [key], value), vary),
    gesture,
  );
}

function NumberMenu({ document }: { document: SweptCase }): ReactElement {
  const choices = useMemo(() => numberChoices(document), [document]);
  const chosen = [document.vary.path].flat().join(", ");
  const choose = (path: string): void =>
    changeSweep({
      path,
      values: undefined,
      count: undefined,
      scale: undefined,
      against: undefined,
      ...firstRange(document, path),
    });
  return (
    <select aria-label="Number to sweep" title={chosen} value={chosen} onChange={(event) => choose(event.target.value)}>
      {!choices.some(({ path }) => path === chosen) && <option disabled>{chosen}</option>}
      {[...new Set(choices.map(({ group }) => group))].map((name) => (
        <optgroup key={name} label={name}>
          {choices
            .filter(({ group }) => group === name)
            .map(({ path, label }) => (
              <option key={path} value={path}>
                {label}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

/** A list of values from a file is shown by its ends, and becomes a range once one of these is changed. */
function RangeRow({ vary: { values, from, to, count = DEFAULT_COUNT } }: { vary: Vary }): ReactElement {
  const [least, greatest] = extent(values ?? []);
  const range = values ? { from: least, to: greatest, count: Math.max(2, values.length) } : { from, to, count };
  const box = (key: keyof typeof range, text: string, label: string): ReactElement => (
    <label>
      <span>{text}</span>
      <NumberInput
        label={label}
        value={range[key]}
        refuse={key === "count" ? objectionOf(pointCountSchema) : undefined}
        onChange={(value) => changeSweep({ ...range, values: undefined, [key]: value }, `vary.${key}`)}
      />
    </label>
  );
  return (
    <div className="vary-range">
      {box("from", "From", "Sweep from")}
      {box("to", "to", "Sweep to")}
      {box("count", "Points", "Points of the sweep")}
    </div>
  );
}

function OutputMenu({ document }: { document: SweptCase }): ReactElement {
  const shown = useRuns((runs) => runs[document.study === "cell" ? "cell" : "study"].shown);
  // The result of another physics or dimension, which stays until the next is ready, has other outputs.
  const alike = shown?.document.physics === document.physics && shown.document.dimension === document.dimension;
  const values = alike ? shown.result.values : undefined;
  const outputs = outputsOf(document.vary, document.study);
  const offered = new Set([...outputChoices(values ?? {}), ...outputs]);
  const choose = (output: string): void => {
    const others = outputs.includes(output) ? outputs.filter((other) => other !== output) : outputs.slice(1);
    changeSweep({ outputs: [output, ...others], target: undefined });
  };
  const choices = [...offered].map((value) => ({ value, label: outputLabel(document, value) }));
  return <Menu label="Output to plot" choices={choices} value={outputs[0]} onChange={choose} />;
}

export function VaryControls({ document }: { document: SweptCase }): ReactElement {
  const { vary, study, micro } = document;
  return (
    <>
      <div className="vary-row">
        <span>Vary</span>
        <NumberMenu document={document} />
      </div>
      <RangeRow vary={vary} />
      <div className="vary-row">
        <span>Steps</span>
        <Segmented
          label="Steps of the sweep"
          choices={SCALES}
          value={vary.scale ?? "linear"}
          onChange={(scale) => changeSweep({ scale })}
        />
      </div>
      <div className="vary-row">
        <span>Plot</span>
        <OutputMenu document={document} />
      </div>
      {(vary.against === "fraction" || (study === "cell" && micro.kind !== "formula" && micro.kind !== "random")) && (
        <div className="vary-row">
          <span>against</span>
          <Segmented
            label="Horizontal axis"
            choices={AXES}
            value={vary.against ?? "number"}
            onChange={(against) => changeSweep({ against })}
          />
        </div>
      )}
    </>
  );
}
