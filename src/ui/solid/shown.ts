import type { SolidValues } from "../../studies/hmm/solid/values.ts";
import type { Case } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import type { RunSeconds, RunValues } from "../../studies/solid/report.ts";
import type { TestValues } from "../../studies/solid/test-machine.ts";
import type { SolidProps } from "./models.ts";

type Values = { test?: TestValues; solid?: SolidValues };

export function curveOf(result: Result<object> | undefined): TestValues | undefined {
  return (result?.values as Values | undefined)?.test;
}

/** The runs of a finished result, each with its seconds. */
export function runsOf(
  result: Result<object> | undefined,
): (RunValues & { seconds: number; offline: number; bytes: number; threads: number })[] {
  const { test, solid } = (result?.values ?? {}) as Values;
  const measured = result?.measured?.solid as RunSeconds | undefined;
  return ((test ?? solid)?.runs ?? []).map((run, k) => ({
    ...run,
    seconds: measured?.seconds[k] ?? NaN,
    offline: measured?.prepareSeconds[k] ?? 0,
    bytes: measured?.bytes[k] ?? NaN,
    threads: measured?.threads[k] ?? 1,
  }));
}

export function solidPropsOf(document: Case): SolidProps {
  if (document.study === "hmm") return { document, keys: document.macro.solid ?? {}, path: ["macro", "solid"] };
  return { document, keys: (document.study === "cell" && document.test) || {}, path: ["test"] };
}
