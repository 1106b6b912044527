import type { ReactElement } from "react";
import * as z from "zod";
import { range } from "../../base/arrays.ts";
import { degreeOf, type GridElement, isFitted } from "../../micro/medium/medium.ts";
import { REDUCED_DEFAULTS } from "../../studies/hmm/reduced/defaults.ts";
import { reducedBasisSchema } from "../../studies/hmm/reduced/schema.ts";
import { Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { edit, setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import "../styles/reduced.css";
import { FAMILIES } from "./families.ts";
import { shownBasis } from "./shown.ts";

const PATH = ["sampling", "reducedBasis"];
const TOLERANCES = range(12).map((step) => Number(`1e-${step + 1}`));

const LABELS = {
  tolerance: [
    "Tolerance of the basis",
    "The search stops when no tensor of the training set can be further off than this.",
  ],
  size: [
    "Functions used",
    "Only the first so many. With none, the tensor is the arithmetic mean. This needs no new search.",
  ],
  compare: ["Compare with plain FE-HMM", "Also solves every window in full, on the same mesh."],
  orders: ["Plot the error against H", "Solves on coarser meshes with macro degrees 1 to 3, all with this one basis."],
  pointwise: [
    "Reconstruct at each x",
    "Adds to the line cut a reconstruction with an online solve at each of its points.",
  ],
  training: ["Training points", "The search looks at so many random points of the part."],
  seed: ["Seed of those points", "Another seed gives another basis, of about the same size."],
  interpolation: ["Tolerance of the EIM", "For a material that is not affine: how closely it is interpolated."],
  absolute: ["Absolute tolerances", "Otherwise they are relative to the tensor."],
} as const;

type Key = keyof typeof LABELS;

const SCHEMAS = Object.fromEntries(
  Object.entries(LABELS).map(([key, [title, description]]) => [
    key,
    reducedBasisSchema.shape[key as Key].meta({ title, description }),
  ]),
);
const COERCIVITY = z.enum(["auto", "min-theta", "scm"]).meta({
  title: "Coercivity",
  description: "How the least eigenvalue is bounded. min-Θ is cheap, but needs a sum of positive terms.",
  labels: { auto: "Automatic", "min-theta": "min-Θ", scm: "Constraints (SCM)" },
});

function CellElements({ document }: { document: HmmDocument }): ReactElement | undefined {
  const { micro, sampling, dimension } = document;
  if (micro.kind === "mesh" || micro.kind === "random" || isFitted(micro) || dimension === 1) return undefined;
  const present = `${sampling.reducedBasis?.simplices ? "P" : "Q"}${degreeOf(micro)}`;
  const shapes = dimension === 2 ? { P: "triangles", Q: "squares" } : { P: "tetrahedra", Q: "cubes" };
  const choose = ([shape, degree]: string): void =>
    edit(() => ({
      ...document,
      micro: { ...micro, element: degree === "1" ? undefined : (`Q${degree}` as GridElement) },
      sampling: { ...sampling, reducedBasis: { ...sampling.reducedBasis, simplices: shape === "P" || undefined } },
    }));
  const choices = [...new Set(["Q1", "Q2", "P1", "P2", present])].map((value) => ({
    value,
    label: `${value} ${shapes[value[0] as "P" | "Q"]}`,
  }));
  return (
    <div className="field-row">
      <span>Offline mesh</span>
      <Menu label="Elements of the offline mesh" choices={choices} value={present} onChange={choose} />
    </div>
  );
}

function FamilyMenu({ document }: { document: HmmDocument }): ReactElement {
  const choose = (index: number): void => {
    const { resolution, diagonal } = FAMILIES[index];
    const a = diagonal.map((entry, i) => diagonal.map((_, j) => (i === j ? entry : 0)));
    edit(() => ({ ...document, micro: { kind: "formula", a, aperiodic: false }, resolution }));
  };
  const choices = FAMILIES.map(({ label }, value) => ({ label, value }));
  return (
    <Menu label="Take a coefficient of the paper" prompt="Try a coefficient…" choices={choices} onChange={choose} />
  );
}

export function Options({ document }: { document: HmmDocument }): ReactElement {
  const given = document.sampling.reducedBasis ?? {};
  const found = useRuns((runs) =>
    Math.max(0, ...(shownBasis(runs.study).values?.bases ?? []).map(({ picks }) => picks.length)),
  );
  const set = (key: string, value: unknown): void => setValue(PATH, { ...given, [key]: value }, `reduced ${key}`);
  const field = (key: Key, stops?: number[]): ReactElement => (
    <SchemaField
      schema={SCHEMAS[key]}
      path={[...PATH, key]}
      value={given[key] ?? REDUCED_DEFAULTS[key as keyof typeof REDUCED_DEFAULTS]}
      stops={stops}
      onChange={(value: unknown) => set(key, value === false ? undefined : value)}
    />
  );
  return (
    <fieldset className="inset reduced-options" aria-label="Settings of the reduced basis">
      {field("tolerance", TOLERANCES)}
      <SchemaField
        schema={SCHEMAS.size}
        path={[...PATH, "size"]}
        value={given.size ?? (found || undefined)}
        stops={range(Math.max(found, 1) + 1)}
        onChange={(size: number | undefined) => set("size", found > 0 && size === found ? undefined : size)}
      />
      <CellElements document={document} />
      {field("compare")}
      {field("orders")}
      {(document.cut || document.exact?.oscillating || given.pointwise) && field("pointwise")}
      {document.physics === "conduction" && document.dimension === 2 && <FamilyMenu document={document} />}
      <details>
        <summary>More settings of the basis</summary>
        <SchemaField
          schema={COERCIVITY}
          path={[...PATH, "coercivity"]}
          menu
          value={given.coercivity ?? "auto"}
          onChange={(name: string) => set("coercivity", name === "auto" ? undefined : name)}
        />
        {field("training")}
        {field("seed")}
        {field("interpolation")}
        {field("absolute")}
      </details>
    </fieldset>
  );
}
