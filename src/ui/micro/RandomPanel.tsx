import { Dices } from "lucide-react";
import type { ReactElement } from "react";
import { randomSchema } from "../../case/micro-schema.ts";
import type { RandomSpec } from "../../micro/medium/medium.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import { setValue } from "../state/case-store.ts";

const KEYS: Record<RandomSpec["law"], (keyof typeof randomSchema.shape)[]> = {
  lognormal: ["covariance", "length", "variance"],
  logit: ["covariance", "length", "variance", "low", "high"],
  checkerboard: ["length", "low", "high"],
  smoothed: ["length", "low", "high"],
};

export function RandomPanel({ micro }: { micro: RandomSpec }): ReactElement {
  return (
    <>
      {(["law", ...KEYS[micro.law], "seed"] as const).map((key) => (
        <SchemaField key={key} schema={randomSchema.shape[key]} path={["micro", key]} menu />
      ))}
      <button type="button" className="quiet" onClick={() => setValue(["micro", "seed"], (micro.seed + 1) % 2 ** 31)}>
        <Dices size={14} /> Another realisation
      </button>
    </>
  );
}
