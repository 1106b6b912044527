import type { ReactElement } from "react";
import * as z from "zod";
import { isNonlinear } from "../../studies/hmm/nonlinear/dependence.ts";
import { nonlinearSchema } from "../../studies/hmm/nonlinear/schema.ts";
import { type GivenSettings, settingsOf } from "../../studies/hmm/nonlinear/settings.ts";
import { Menu } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { editPart } from "../structure/editor-store.ts";
import "../styles/nonlinear.css";
import { changeSettings } from "./change.ts";
import { strengthOf, withLaw, withStrength } from "./edits.ts";

type Key = Exclude<keyof GivenSettings, "initial">;

const WORDING: Record<Key, [title: string, description: string, labels?: Record<string, string>]> = {
  method: [
    "Iteration",
    "Newton's method also uses how the conductivity changes with u; the fixed-point iteration only freezes it.",
    { newton: "Newton", "fixed-point": "Fixed point" },
  ],
  both: ["Run the other iteration too", "Both histories are then plotted together."],
  gravity: ["Gravity: Richards flow", "u is a pressure head, and the flow follows the gradient of u less the height."],
  tabulate: [
    "Tabulate the tensor in u",
    "Solves a few values of u and joins them by a spline, in place of one solve per point and step.",
  ],
  unresolved: [
    "Compare with ordinary elements",
    "The same mesh without windows: each point takes whatever material it happens to lie in.",
  ],
  halving: [
    "Halve steps that go astray",
    "Those that leave the material's range, and those that keep raising the residual.",
  ],
  fallback: [
    "Fall back on the fixed point",
    "If Newton's method fails, the fixed-point iteration starts afresh, with half steps.",
  ],
  derivative: [
    "Derivative in u",
    "The correctors give it without another solve, in periodic and Dirichlet windows. A difference solves each window twice.",
    { correctors: "k′ from correctors", difference: "By a difference" },
  ],
  coarse: ["Their elements per period", "Far from the solution, coarse cells serve as well as fine ones."],
  tolerance: ["Tolerance", "On the greatest update, relative to the greatest |u|."],
  maxIterations: ["Most steps", "If left out, 40 of Newton's method or 200 of the fixed-point iteration."],
};

const FIELDS = Object.fromEntries(
  Object.entries(WORDING).map(([key, [title, description, labels]]) => [
    key,
    nonlinearSchema.shape[key as Key].meta({ title, description, labels }),
  ]),
);

const STRENGTH = z.number().min(0).max(1e6).meta({
  title: "Strength of the nonlinearity",
  description: "Multiplies u in the materials' formulas. At 0 the problem is linear.",
});
const STRENGTHS = [0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8];

const COARSE = 8;

const LAWS = [
  { value: "(1 + u^2)", label: "Rises, as 1 + u²" },
  { value: "exp(u)", label: "Rises steeply, as eᵘ" },
  { value: "(0.2 + 0.8/(1 + u^2))", label: "Falls to a fifth" },
  { value: "(6 + 5*tanh(4*u - 2))", label: "Switches on at u = ½" },
];

function Dependence({ document }: { document: HmmDocument }): ReactElement {
  if (isNonlinear(document)) {
    const change = (next: number): void => editPart((now) => withStrength(now, next), "strength");
    return (
      <SchemaField
        schema={STRENGTH}
        path={["strength"]}
        value={strengthOf(document)}
        stops={STRENGTHS}
        onChange={change}
      />
    );
  }
  if (document.micro.kind === "random") return <p className="help">A random field cannot depend on u.</p>;
  return (
    <>
      <p className="help">
        Nothing depends on the solution yet. Write u into a conductivity, or multiply one by a law.
      </p>
      <Menu
        label="Law in u"
        prompt="Choose a law…"
        choices={LAWS}
        onChange={(law) => editPart((now) => withLaw(now, law))}
      />
    </>
  );
}

export function Options({ document }: { document: HmmDocument }): ReactElement {
  const settings = settingsOf(document);
  const field = (key: Key): ReactElement => (
    <SchemaField
      key={key}
      schema={FIELDS[key]}
      path={["macro", "nonlinear", key]}
      value={settings[key]}
      onChange={(value) => changeSettings({ [key]: value }, key)}
    />
  );
  return (
    <fieldset className="inset nonlinear-options" aria-label="Settings of the nonlinear solver">
      <Dependence document={document} />
      {(["method", "both", "gravity", "tabulate", "unresolved"] as const).map(field)}
      <details>
        <summary>Start and safeguards</summary>
        <FormulaInput
          label="Initial guess"
          path={["macro", "nonlinear", "initial"]}
          value={settings.initial}
          placeholder="From the boundary values"
          onChange={(text) => changeSettings({ initial: text || undefined }, "initial")}
        />
        {(["halving", "fallback"] as const).map(field)}
        <label className="check" title={WORDING.coarse[1]}>
          <input
            type="checkbox"
            checked={settings.coarse !== undefined}
            onChange={({ target }) => changeSettings({ coarse: target.checked ? COARSE : undefined })}
          />
          Coarse cells for the first steps
        </label>
        {settings.coarse !== undefined && field("coarse")}
        {(["derivative", "tolerance", "maxIterations"] as const).map(field)}
      </details>
    </fieldset>
  );
}
