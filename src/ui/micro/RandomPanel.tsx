import { Dices } from "lucide-react";
import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { randomKeys } from "../../case/random-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import type { RandomSpec } from "../../micro/medium/medium.ts";
import { type FieldSpec, semiAxesOf } from "../../micro/medium/random-ellipse.ts";
import { Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { setValue, useCase } from "../state/case-store.ts";

const KEYS: Record<RandomSpec["law"], (keyof typeof randomKeys)[]> = {
  lognormal: ["variance"],
  logit: ["variance", "low", "high"],
  checkerboard: ["low", "high"],
  smoothed: ["low", "high"],
};

const COVARIANCES = Object.entries({
  ...(randomKeys.covariance.meta()!.labels as object),
  ellipse: "Moving ellipse",
}).map(([value, label]) => ({ value, label }));

const SEMI_AXES = range(3).map((axis) =>
  positive.meta({
    title: `Semi-axis along y${"₁₂₃"[axis]}`,
    description: "In the units of y; times ε in a structure.",
  }),
);

export function RandomPanel({ micro }: { micro: FieldSpec }): ReactElement {
  const { dimension, study } = useCase();
  const semiAxes = semiAxesOf(micro, dimension);
  const field = (key: keyof typeof randomKeys): ReactElement => (
    <SchemaField key={key} schema={randomKeys[key]} path={["micro", key]} menu />
  );

  function chooseCovariance(choice: string): void {
    const ellipse = range(dimension).map((axis) => (axis === 1 ? 2 : 1) * micro.length);
    setValue(
      ["micro"],
      choice === "ellipse" ? { ...micro, ellipse } : { ...micro, covariance: choice, ellipse: undefined },
    );
  }

  return (
    <>
      {field("law")}
      {KEYS[micro.law].includes("variance") && (
        <div className="field-row">
          <span>Covariance</span>
          <Menu
            label="Covariance"
            choices={COVARIANCES}
            value={semiAxes ? "ellipse" : micro.covariance}
            onChange={chooseCovariance}
          />
        </div>
      )}
      {semiAxes?.map((length, axis) => (
        <SchemaField
          key={axis}
          schema={SEMI_AXES[axis]}
          path={["micro", "ellipse", axis]}
          value={length}
          onChange={(next: number) => setValue(["micro", "ellipse"], semiAxes.with(axis, next), `ellipse ${axis}`)}
        />
      )) ?? field("length")}
      {KEYS[micro.law].map(field)}
      {field("seed")}
      {study === "hmm" && field("extent")}
      <button type="button" className="quiet" onClick={() => setValue(["micro", "seed"], (micro.seed + 1) % 2 ** 31)}>
        <Dices size={14} /> Another realisation
      </button>
    </>
  );
}
