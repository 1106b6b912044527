import type { ReactElement } from "react";
import { formatPath, type Path } from "../../base/errors.ts";
import { subscript } from "../../base/text.ts";
import { positive } from "../../case/schema-tools.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { DEFAULT_POISSON_RATIO, type FormulaSpec } from "../../micro/medium/medium.ts";
import { nestedVariables } from "../../micro/nested/levels.ts";
import { Menu } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { toggleTensorFormula } from "../edits/material.ts";
import { edit, setValue, useCase, withValue } from "../state/case-store.ts";
import { USUAL_EXPANSION } from "./ExpansionFields.tsx";

const EXAMPLES = [
  { label: "Cosine layers", a: "2 + cos(2*pi*y1)", dimension: 1 },
  { label: "Steps", a: "abs(frac(y1) - 0.5) < 0.25 ? 1 : 3", dimension: 1 },
  { label: "Quasi-periodic layers", a: "4 + cos(2*pi*y1) + cos(2*pi*sqrt(2)*y1)", dimension: 1, aperiodic: true },
  { label: "Graded layers", a: "2 + sin(pi*x1/2)*cos(2*pi*y1)", dimension: 1 },
  { label: "Product of sines", a: "(2.1 + sin(2*pi*y1)) * (2.1 + sin(2*pi*y2))", dimension: 2 },
  {
    label: "Ratios of sines",
    a: "(2+1.8*sin(2*pi*y1))/(2+1.8*cos(2*pi*y2)) + (2+sin(2*pi*y2))/(2+1.8*cos(2*pi*y1))",
    dimension: 2,
  },
  {
    label: "Quasi-periodic",
    a: "5 + cos(2*pi*y1) + cos(2*pi*sqrt(2)*y2) + 2*sin(2*pi*(y1+y2)/sqrt(3))",
    dimension: 2,
    aperiodic: true,
  },
];

const NESTED_EXAMPLES = [
  { label: "Laminate of laminates", a: "frac(y2) < 0.5 && frac(z1) < 0.5 ? 10 : 1", dimension: 2 },
  {
    label: "Scales that do not factor",
    a: "3 + sin(2*pi*y1)*cos(2*pi*y2) + (1+0.5*cos(2*pi*y1))*sin(2*pi*(z1+z2))",
    dimension: 2,
  },
  { label: "Layers within layers", a: "3 + sin(2*pi*y1) + cos(2*pi*z1)", dimension: 1 },
];

const contrastSchema = positive.max(20).meta({
  title: "Contrast, as a power",
  description: "Raises the formula to this power, which keeps its pattern.",
});

/** A formula of the form (base)^power, taken apart. */
function asPower(source: FormulaSource): { base: string; power: number } {
  const [, base, power] = /^\((.*)\)\^([\d.]+)$/.exec(String(source)) ?? [];
  let depth = 0;
  const enclosed =
    base !== undefined &&
    [...base].every((character) => (depth += Number(character === "(") - Number(character === ")")) >= 0);
  return enclosed ? { base, power: Number(power) } : { base: String(source), power: 1 };
}

function formulaField(label: string, path: Path, value: FormulaSource | undefined, names?: string[]): ReactElement {
  return (
    <FormulaInput
      fast
      names={names}
      label={label}
      path={path}
      value={value}
      onChange={(text) => setValue(path, text, formatPath(path))}
    />
  );
}

function TensorFormulas({
  name,
  rows,
  names,
  mirrored,
}: {
  name: string;
  rows: FormulaSource[][];
  names?: string[];
  /** Opposite entries are one. */
  mirrored: boolean;
}): ReactElement[] {
  return rows.flatMap((row, i) =>
    row.slice(0, mirrored ? i + 1 : undefined).map((entry, j) => {
      const path = ["micro", name, i, j];
      const mirror = mirrored ? ["micro", name, j, i] : path;
      const change = (text: string): void =>
        edit((document) => withValue(withValue(document, path, text), mirror, text), formatPath(path));
      return (
        <FormulaInput
          key={`${i}${j}`}
          fast
          names={names}
          label={`${name}${subscript(mirrored ? `${j + 1}${i + 1}` : `${i + 1}${j + 1}`)}`}
          path={path}
          value={entry}
          onChange={change}
        />
      );
    }),
  );
}

export function FormulaPanel({ micro }: { micro: FormulaSpec }): ReactElement {
  const document = useCase();
  const { physics, dimension } = document;
  const nonlinear = document.study === "hmm" && document.macro.solver === "nonlinear";
  const conduction = physics === "conduction";
  const key = conduction ? "a" : "E";
  const stiffness = conduction ? undefined : micro.C;
  const source = stiffness ?? micro[key] ?? "";
  const expands = !conduction && micro.alpha !== undefined;
  const names = micro.nested && nestedVariables(dimension, micro.nested.length);
  const offered: typeof EXAMPLES = micro.nested?.length ? [...NESTED_EXAMPLES, ...EXAMPLES] : EXAMPLES;
  const examples = offered.filter((example) => example.dimension <= dimension);
  const { base, power } = asPower(Array.isArray(source) ? "" : source);

  function chooseExample(index: number): void {
    const { a, aperiodic = false } = examples[index];
    setValue(["micro"], { ...micro, ...(stiffness && { C: undefined }), [key]: a, aperiodic, period: undefined });
  }

  return (
    <>
      {Array.isArray(source) ? (
        <TensorFormulas name={conduction ? "a" : "C"} rows={source} names={names} mirrored={!nonlinear} />
      ) : (
        formulaField(conduction ? "Conductivity a" : "Young's modulus E", ["micro", key], source, names)
      )}
      {!conduction &&
        !stiffness &&
        dimension > 1 &&
        formulaField("Poisson's ratio ν", ["micro", "nu"], micro.nu ?? DEFAULT_POISSON_RATIO, names)}
      {expands && formulaField("Thermal expansion α", ["micro", "alpha"], micro.alpha)}
      <p className="help">
        The fast variables y1, y2 count periods; the slow x1, x2 give the place in the structure.
        {nonlinear && " The solution is u."}
        {names && " Those of the finer levels are z1, z2, then zz1, zz2, and so on."}
        {stiffness && " The stiffness is in Voigt order, with engineering shear."}
      </p>
      <div className="button-row">
        <Menu
          label="Example formulas"
          prompt="Examples…"
          choices={examples.map(({ label }, value) => ({ value, label }))}
          onChange={chooseExample}
        />
        {(dimension > 1 || Array.isArray(source)) && (
          <label className="check">
            <input type="checkbox" checked={Array.isArray(source)} onChange={() => edit(toggleTensorFormula)} />
            Anisotropic
          </label>
        )}
        {!conduction && (
          <label className="check">
            <input
              type="checkbox"
              checked={expands}
              onChange={() => setValue(["micro", "alpha"], expands ? undefined : USUAL_EXPANSION)}
            />
            Thermal expansion
          </label>
        )}
      </div>
      {!Array.isArray(source) && (
        <SchemaField
          schema={contrastSchema}
          path={["contrast"]}
          value={power}
          stops={[0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3]}
          onChange={(next: number) => setValue(["micro", key], next === 1 ? base : `(${base})^${next}`, "contrast")}
        />
      )}
    </>
  );
}
