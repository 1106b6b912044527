import type { ReactElement } from "react";
import { formatPath, type Path } from "../../base/errors.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { DEFAULT_POISSON_RATIO, type FormulaSpec, type MicroSpec } from "../../micro/medium/medium.ts";
import { subscript } from "../../studies/fields.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { switchMicroKind, toggleTensorFormula } from "../edits/material.ts";
import { edit, setValue, useCase, withValue } from "../state/case-store.ts";
import { setView, showProblem, toast, useView } from "../state/view-store.ts";
import { PhaseTable } from "./PhaseTable.tsx";
import { ShapeForm } from "./ShapeForm.tsx";

const KINDS: Choice<MicroSpec["kind"]>[] = [
  { value: "shapes", label: "Shapes", help: "Circles, ellipses, rectangles and polygons that stay editable" },
  { value: "pixels", label: "Pixels", help: "An image to paint on" },
  {
    value: "formula",
    label: "Formula",
    help: "A coefficient that varies smoothly, or with the position in the structure",
  },
];

function formulaField(label: string, path: Path, value: FormulaSource | undefined): ReactElement {
  const name = formatPath(path);
  return <FormulaInput fast label={label} path={path} value={value} onChange={(text) => setValue(path, text, name)} />;
}

function TensorFormulas({ a }: { a: FormulaSource[][] }): ReactElement[] {
  return a.flatMap((row, i) =>
    row.slice(0, i + 1).map((entry, j) => {
      const path = ["micro", "a", i, j];
      const mirror = ["micro", "a", j, i];
      const change = (text: string): void =>
        edit((document) => withValue(withValue(document, path, text), mirror, text), formatPath(path));
      return (
        <FormulaInput
          key={`${i}${j}`}
          fast
          label={`a${subscript(`${j + 1}${i + 1}`)}`}
          path={path}
          value={entry}
          onChange={change}
        />
      );
    }),
  );
}

function Formulas({ micro }: { micro: FormulaSpec }): ReactElement {
  const { physics, dimension } = useCase();
  const conduction = physics === "conduction";
  return (
    <>
      {conduction &&
        (Array.isArray(micro.a) ? (
          <TensorFormulas a={micro.a} />
        ) : (
          formulaField("Conductivity a", ["micro", "a"], micro.a)
        ))}
      {!conduction && formulaField("Young's modulus E", ["micro", "E"], micro.E)}
      {!conduction &&
        dimension > 1 &&
        formulaField("Poisson's ratio ν", ["micro", "nu"], micro.nu ?? DEFAULT_POISSON_RATIO)}
      <p className="help">
        y1{dimension > 1 && ", y2"} count periods; x1{dimension > 1 && ", x2"} locate the point in the structure. Use
        sin, exp, frac, ^ and c&nbsp;?&nbsp;a&nbsp;:&nbsp;b.
      </p>
      {conduction && dimension > 1 && (
        <label className="check">
          <input type="checkbox" checked={Array.isArray(micro.a)} onChange={() => edit(toggleTensorFormula)} />
          Anisotropic
        </label>
      )}
    </>
  );
}

export function MaterialPanel(): ReactElement {
  const { micro } = useCase();
  const source = useView((view) => view.source);

  function switchKind(kind: MicroSpec["kind"]): void {
    try {
      edit((document) => switchMicroKind(document, kind));
      setView({ shape: undefined });
      toast("The cell was replaced. Undo brings the former one back.");
    } catch (error) {
      showProblem("The drawing cannot be turned into pixels", error);
    }
  }

  return (
    <section aria-label="Material">
      <h2>Material</h2>
      <Segmented label="Kind of microstructure" choices={KINDS} value={micro.kind} onChange={switchKind} />
      {micro.kind === "formula" ? <Formulas micro={micro} /> : <PhaseTable />}
      {micro.kind === "pixels" && source && (
        <button type="button" className="quiet" onClick={() => setView({ dialog: { kind: "image", ...source } })}>
          Change the threshold…
        </button>
      )}
      <ShapeForm />
    </section>
  );
}
