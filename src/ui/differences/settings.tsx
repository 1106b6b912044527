// The controls that both the side panel and the cards have.
import type { ReactElement } from "react";
import { differencesSchema } from "../../studies/hmm/differences/schema.ts";
import { PATH, settingsOf } from "../../studies/hmm/differences/settings.ts";
import type { DifferencesValues } from "../../studies/hmm/differences/values.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { edit } from "../state/case-store.ts";
import type { LaneState } from "../state/run-store.ts";

const { shape } = differencesSchema;

const FIELDS = {
  data: shape.data.meta({
    title: "Data of the micro problems",
    description: "Linear data give only the homogenized speed. Cubic data also feel the dispersion.",
    labels: { cubic: "Cubic data", linear: "Linear data" },
  }),
  uncorrected: shape.uncorrected.meta({
    title: "Correction matrix",
    description: "Allows for the average of a micro wave not being its data. Without it f₃ is twice too large.",
  }),
  eta: shape.eta.unwrap().meta({ title: "Half-width η/ε", description: "Of the kernel that averages the flux." }),
  tau: shape.tau.meta({
    title: "Half-duration τ/ε",
    description: "If left out, the time that a long wave takes to cross η.",
  }),
  p: shape.p
    .unwrap()
    .meta({ title: "Vanishing moments p", description: "In a medium that varies slowly, the error falls like η^p." }),
  q: shape.q.unwrap().meta({
    title: "Smoothness q",
    description: "The error falls like (ε/η)^q. With p = 1, q = −1 is the plain mean.",
  }),
  frozen: shape.frozen.meta({
    title: "Freeze x in each micro problem",
    description: "Otherwise a medium that varies slowly is sampled as it is.",
  }),
  at: shape.at.meta({
    title: "Flux point shown, x′",
    description: "Its micro problem, its dispersion and its errors are shown. If left out, the middle of the line.",
  }),
  unguarded: shape.unguarded.meta({
    title: "Run even if unstable",
    description: "Lets you watch too fine a grid or too long a step blow up. The run then stops by itself.",
  }),
  effective: shape.effective.meta({
    title: "Run the effective equation too",
    description: "u_tt = Ā u_xx + ε²β u_xxxx, with Ā and β of the periodic cell.",
  }),
  wellPosed: shape.wellPosed.meta({
    title: "Run its well-posed form too",
    description: "u_tt = Ā u_xx + ε²(β/Ā) u_xxtt, which is stable on any grid.",
  }),
  againstSize: shape.againstSize.meta({
    title: "Plot the flux error against η/ε",
    description: "For the plain mean and for kernels of growing smoothness.",
  }),
  againstPeriod: shape.againstPeriod.meta({
    title: "Plot the flux against ε",
    description: "Its distance from the flux of the frozen cell, which is of order ε² if the medium varies slowly.",
  }),
};

export function valuesOf({ shown }: LaneState): DifferencesValues | undefined {
  return (shown?.result.values as { differences?: DifferencesValues } | undefined)?.differences;
}

export function changeSetting(key: string, value: unknown, gesture?: string): void {
  edit((document) => {
    const { macro } = document as HmmDocument;
    return { ...document, macro: { ...macro, differences: { ...macro.differences, [key]: value } } };
  }, gesture);
}

interface Props {
  document: HmmDocument;
  name: keyof typeof FIELDS;
  stops?: readonly number[];
}

export function Setting({ document, name, stops }: Props): ReactElement {
  const stored = settingsOf(document)[name];
  // The box is ticked for the correction, and the case names its absence.
  const flipped = (value: unknown): unknown => (name === "uncorrected" ? !value : value);
  return (
    <SchemaField
      schema={FIELDS[name]}
      path={[...PATH, name]}
      value={flipped(stored)}
      stops={stops}
      onChange={(next: unknown) =>
        changeSetting(
          name,
          flipped(next) === false ? undefined : flipped(next),
          typeof next === "number" ? name : undefined,
        )
      }
    />
  );
}
