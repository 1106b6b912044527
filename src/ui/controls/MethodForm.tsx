import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { formatPath, type Path } from "../../base/errors.ts";
import { methodSchema } from "../../case/method-schema.ts";
import { kernelOfPlan } from "../../micro/filtered/kernel.ts";
import { defaultForm, DEFAULTS, isWave, METHOD_KEYS, type Method, ROUTES } from "../../micro/methods.ts";
import { setValue, useCase } from "../state/case-store.ts";
import { FormulaInput } from "./FormulaInput.tsx";
import { SchemaField } from "./SchemaField.tsx";

const STOPS: Partial<Record<keyof Method, number[]>> = {
  q: range(10),
  p: [1, 3, 5, 7],
  eta: [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10],
  reach: [0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5],
};

const RULE_NAMES = { L: ["R", "L0", "beta"], T: ["R", "L", "T0", "alpha", "beta", "lambda0"] };

function KernelGraph({ method: { kind, p = DEFAULTS.p, q = DEFAULTS.q } }: { method: Method }): ReactElement {
  const kernel = kernelOfPlan({ kind, p, q });
  const points = range(101).map(
    (step) => `${2 * step},${(34 - (32 * kernel((step - 50) / 45)) / kernel(0)).toFixed(1)}`,
  );
  return (
    <svg className="kernel" viewBox="0 0 200 44" role="img" aria-label="Graph of the kernel">
      <path d={`M${points.join("L")}Z`} />
    </svg>
  );
}

interface Props {
  method: Method;
  path: Path;
  /** In a structure's windows, a wave kernel may choose its own box. */
  inWindow?: boolean;
}

/** The settings that apply to one sampling method. */
export function MethodForm({ method, path, inWindow }: Props): ReactElement {
  const { micro, dimension } = useCase();
  const { kind, route } = method;
  const ownBox = method.eta !== undefined;
  const shown: Partial<Record<keyof Method, boolean>> = {
    theta: route === "rkc",
    modes: route === "spectral",
    L: !ownBox,
    T: !ownBox,
    eta: inWindow || ownBox,
    tau: ownBox,
    reach: ownBox && inWindow === true,
    degree: inWindow === true && dimension === 1,
  };
  const usual = { ...DEFAULTS, form: defaultForm(kind, micro.kind === "random") } as Partial<Method>;
  const keys = METHOD_KEYS[kind].filter((key) => shown[key] ?? true);
  return (
    <>
      {keys.includes("q") && <KernelGraph method={method} />}
      {keys.map((key) => {
        const own = [...path, key];
        if (key !== "L" && key !== "T") {
          return (
            <SchemaField
              key={key}
              schema={methodSchema.shape[key]}
              path={own}
              value={method[key] ?? usual[key]}
              stops={STOPS[key]}
              only={key === "route" ? ROUTES[kind] : undefined}
            />
          );
        }
        const label = key === "L" ? "Averaging window L" : "Time T";
        const placeholder = key === "T" ? "T0, the usual rule" : isWave(kind) ? "R/(1 + sqrt(beta))" : "2*R/3";
        const change = (text: string): void => setValue(own, text || undefined, formatPath(own));
        return (
          <FormulaInput
            key={key}
            label={label}
            names={RULE_NAMES[key]}
            path={own}
            placeholder={placeholder}
            value={method[key]}
            onChange={change}
          />
        );
      })}
    </>
  );
}
