import { type ReactElement, useState } from "react";
import { brief, grouped } from "../../base/text.ts";
import { LEAST_CELLS } from "../../linalg/staggered.ts";
import { variesWithPosition } from "../../micro/medium/build.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { settingsOf } from "../../studies/hmm/differences/settings.ts";
import { hmmKeys, samplingSchema } from "../../studies/hmm/schema.ts";
import { Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import "../styles/differences.css";
import { changeSetting, Setting, valuesOf } from "./settings.tsx";

const SIZES = [2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 25, 32];
/** On the slider of ε, so that a ring has no seam. */
const PERIODS = [1000, 500, 250, 200, 125, 100, 80, 64, 50, 40, 32, 25, 20];
const CELLS = ["macro", "mesh", "cells"];
/** The slider runs this far past the limit, or to so many cells if there is none in sight. */
const PAST_LIMIT = 1.3;
const MOST_ON_SLIDER = 1000;

const RESOLVERS = [
  { value: "auto", label: "The quickest" },
  { value: "bloch", label: "Bloch modes" },
  { value: "elements", label: "Cubic elements" },
  { value: "differences", label: "Staggered scheme" },
];

/** The macro spacing, with the unstable part of its range marked. */
function GridSlider({ length, cells }: { length: number; cells: number }): ReactElement {
  const latest = useRuns((runs) => valuesOf(runs.study)?.stability);
  // A partial result has no values, and the mark should not blink while a run streams.
  const [stability, keep] = useState(latest);
  if (latest && latest !== stability) keep(latest);
  const { mostCells = Infinity, leastSpacing = 0 } = stability ?? {};
  const last = Math.max(2 * LEAST_CELLS, Math.min(MOST_ON_SLIDER, Math.ceil(PAST_LIMIT * mostCells)));
  const stable = Math.max(0, Math.min(1, (mostCells - LEAST_CELLS) / (last - LEAST_CELLS)));
  return (
    <div className="field grid-slider">
      <div className="field-row">
        <span>Macro spacing H</span>
        <span>{brief(length / cells)}</span>
      </div>
      <input
        type="range"
        aria-label="Macro cells"
        min={LEAST_CELLS}
        max={last}
        value={cells}
        onChange={(event) => setValue(CELLS, [Number(event.target.value)], "cells")}
      />
      <span className="stable-range" aria-hidden="true">
        <span style={{ width: `${100 * stable}%` }} />
      </span>
      {stability && (
        <p className="help">
          {Number.isFinite(mostCells)
            ? `Stable for H ≥ ${brief(leastSpacing)}: up to ${grouped(mostCells)} cells.`
            : "Without a dispersive flux, any grid is stable."}
        </p>
      )}
    </div>
  );
}

export function Options({ document }: { document: HmmDocument }): ReactElement {
  const { macro, micro, sampling, compare } = document;
  const { data, resolvedBy = "auto" } = settingsOf(document);
  const line = macro.mesh.kind === "box" ? { length: macro.mesh.size[0], cells: macro.mesh.cells[0] } : undefined;
  const epsilons = line && PERIODS.map((count) => line.length / (count * (micro.period?.[0] ?? 1)));
  const varies = variesWithPosition(document);
  const setting = (name: Parameters<typeof Setting>[0]["name"]): ReactElement => (
    <Setting key={name} document={document} name={name} />
  );
  return (
    <fieldset className="inset" aria-label="Settings of finite difference HMM">
      {line && <GridSlider {...line} />}
      <SchemaField schema={hmmKeys.epsilon} path={["epsilon"]} stops={epsilons} />
      {setting("data")}
      {data === "cubic" && setting("uncorrected")}
      <Setting document={document} name="eta" stops={SIZES} />
      {(["tau", "p", "q", "at"] as const).map(setting)}
      {varies && setting("frozen")}
      {(varies || sampling.interpolate) && (
        <SchemaField
          schema={samplingSchema.shape.interpolate}
          path={["sampling", "interpolate"]}
          onChange={(on: boolean) => setValue(["sampling", "interpolate"], on || undefined)}
        />
      )}
      {setting("unguarded")}
      {(["effective", "wellPosed", "againstSize", "againstPeriod"] as const)
        .filter((name) => macro.differences?.[name] || (!isAperiodic(micro) && (varies || name !== "againstPeriod")))
        .map(setting)}
      {compare?.resolved && (
        <div className="field-row" title="Bloch modes take no steps, but need a ring of whole periods.">
          <span>Resolved by</span>
          <Menu
            label="Resolved by"
            choices={RESOLVERS}
            value={resolvedBy as string}
            onChange={(next) => changeSetting("resolvedBy", next === "auto" ? undefined : next)}
          />
        </div>
      )}
    </fieldset>
  );
}
