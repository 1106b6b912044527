import type { ReactElement } from "react";
import { filled } from "../../base/arrays.ts";
import { formatPath, type Path } from "../../base/errors.ts";
import { timeSchema } from "../../case/macro-schema.ts";
import type { ComponentSources } from "../../macro/macro-formula.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { type MacroEquation, macroEquationOf, withFormerLoads, withMacroEquation } from "../edits/time.ts";
import { edit, setValue, useCase, useCaseStore } from "../state/case-store.ts";
import { shownScales } from "../state/part-scales.ts";

const EQUATIONS: Choice<MacroEquation>[] = [
  { value: "steady", label: "Steady" },
  { value: "heat", label: "Heat in time" },
  { value: "wave", label: "Wave" },
];

/** A formula over the part; for elasticity, one for each direction. */
export function ComponentFields({
  label,
  path,
  value,
}: {
  label: string;
  path: Path;
  value: ComponentSources;
}): ReactElement {
  const { physics, dimension } = useCase();
  const change = (next: ComponentSources): void => setValue(path, next, formatPath(path));
  if (physics !== "elasticity")
    return <FormulaInput label={label} path={path} value={[value].flat()[0] ?? ""} onChange={change} />;
  const entries = Array.isArray(value) ? value : filled(dimension, value);
  return (
    <div className="side-by-side">
      {entries.map((entry, axis) => (
        <FormulaInput
          key={axis}
          label={`${label} along ${"xyz"[axis]}`}
          path={[...path, axis]}
          value={entry ?? 0}
          onChange={(text) => change(entries.with(axis, text))}
        />
      ))}
    </div>
  );
}

export function TimePanel({ document }: { document: HmmDocument }): ReactElement {
  const { macro, physics, dimension } = document;
  const equation = macroEquationOf(document);
  const path = ["macro", "time"];

  function choose(next: MacroEquation): void {
    const former = useCaseStore
      .getState()
      .past.findLast((own): own is HmmDocument => own.study === "hmm" && macroEquationOf(own) !== "wave");
    const loaded = former && equation === "wave" ? withFormerLoads(document, former) : document;
    edit(() => withMacroEquation(loaded, next, ...shownScales(dimension)));
  }

  return (
    <>
      <Segmented
        label="Macro equation"
        choices={EQUATIONS.filter(({ value }) => value !== "heat" || physics === "conduction")}
        value={equation}
        onChange={choose}
      />
      {macro.time && (
        <fieldset className="inset" aria-label="Time">
          <ComponentFields label="Initial u" path={[...path, "initial"]} value={macro.time.initial} />
          {equation === "wave" && (
            <ComponentFields label="Initial velocity" path={[...path, "velocity"]} value={macro.time.velocity} />
          )}
          <SchemaField schema={timeSchema.shape.end} path={[...path, "end"]} />
          <SchemaField schema={timeSchema.shape.step} path={[...path, "step"]} />
          {equation === "heat" && (
            <SchemaField
              schema={timeSchema.shape.scheme}
              path={[...path, "scheme"]}
              only={["backward-euler", "crank-nicolson"]}
              menu
            />
          )}
          <p className="help">
            {equation === "heat" ? "Sources, boundary data and the material's formulas" : "Sources and loads"} may use
            the time t.
          </p>
        </fieldset>
      )}
    </>
  );
}
