import type { ReactElement } from "react";
import * as z from "zod";
import { brief } from "../../base/text.ts";
import { waveSchema } from "../../studies/hmm/wave/schema.ts";
import { type Settings, settingsOf } from "../../studies/hmm/wave/settings.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { edit } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { type MicroProblem, microProblemOf, withMicroProblem, withSettings } from "./edits.ts";
import { waveValuesOf } from "./results.ts";

const PATH = ["macro", "wave"];
const { shape } = waveSchema;

const CHOICES = {
  method: shape.method.meta({
    title: "Method for waves",
    description: "FE-HMM-L adds a term of order ε² to the mass, which gives the ripples of a long run.",
    labels: { plain: "FE-HMM", "long-time": "FE-HMM-L", cubic: "Cubic flux" },
  }),
  order: shape.order.meta({
    title: "Scheme in time",
    description:
      "The fourth-order scheme does twice the work in a step, takes steps √3 times as long, and hardly disperses.",
    labels: { 2: "Leap-frog", 4: "Fourth order" },
  }),
  mass: shape.mass.meta({
    title: "Mass matrix",
    description: "A lumped mass is diagonal, so a step of FE-HMM needs no solve. The correction is never lumped.",
    labels: { consistent: "Consistent", lumped: "Lumped" },
  }),
  rule: shape.rule.meta({
    title: "Windows lie at",
    description: "The Gauss points of each element, or its nodes, which are those of the Gauss-Lobatto rule.",
    labels: { gauss: "Gauss points", lobatto: "Nodes" },
  }),
  moment: shape.moment.meta({
    title: "Correction from",
    description: "The mean square of the micro wave less its linear part, or of all of it, which is far noisier.",
    labels: { corrector: "Corrector", whole: "Whole wave" },
  }),
};

const MICRO_PROBLEM = z.enum(["elliptic", "flux", "hyperbolic"]).meta({
  title: "Micro problem",
  description:
    "A static cell, or a wave whose flux or energy is averaged by a kernel. Its settings are under Sampling windows.",
  labels: { elliptic: "Elliptic", flux: "Flux averaging", hyperbolic: "Hyperbolic" },
});

const flag = (title: string, description: string): z.ZodType => z.boolean().meta({ title, description });

const BESIDE = {
  plain: flag("Run plain FE-HMM beside it", "The same windows, without the mass correction."),
  boussinesq: flag(
    "Run the Boussinesq equation",
    "The effective equation that FE-HMM-L stands for, from the exact unit cell.",
  ),
  underResolved: flag(
    "Run an under-resolved wave",
    "Plain elements on the macro mesh, with the medium as their points find it.",
  ),
};

const STUDIES = {
  sizes: flag(
    "Plot a window's errors against δ/ε",
    "Of its tensor and its mass correction, for each kind of micro problem.",
  ),
  epsilon: flag("Plot cost and correction against ε", "Halves ε five times, on the same macro mesh."),
};

function change(changes: Partial<Settings>): void {
  edit((document) => withSettings(document as HmmDocument, changes));
}

export function WaveOptions({ document }: { document: HmmDocument }): ReactElement {
  const settings = settingsOf(document);
  const { method } = settings;
  const line = document.dimension === 1;
  const limit = useRuns(({ study }) => (study.fresh ? waveValuesOf(study)?.stepLimit : undefined));
  const choice = (key: keyof typeof CHOICES, menu: boolean, only?: string[]): ReactElement => (
    <SchemaField
      schema={CHOICES[key]}
      path={[...PATH, key]}
      value={settings[key]}
      menu={menu}
      only={only}
      onChange={(value: string) => change({ [key]: value })}
    />
  );
  const flags = (group: "beside" | "studies", schemas: Record<string, z.ZodType>): ReactElement[] =>
    Object.entries(schemas)
      .filter(([key]) => key !== "plain" || method === "long-time")
      .map(([key, schema]) => (
        <SchemaField
          key={key}
          schema={schema}
          path={[...PATH, group, key]}
          onChange={(on: boolean) => change({ [group]: { ...settings[group], [key]: on || undefined } })}
        />
      ));
  return (
    <fieldset className="inset" aria-label="Settings of the wave solver">
      {choice("method", false, line || method === "cubic" ? undefined : ["plain", "long-time"])}
      {line && method !== "cubic" && (
        <SchemaField
          schema={MICRO_PROBLEM}
          path={[...PATH, "micro"]}
          menu
          value={microProblemOf(document)}
          onChange={(problem: MicroProblem) => edit((own) => withMicroProblem(own as HmmDocument, problem))}
        />
      )}
      {method === "long-time" && microProblemOf(document) !== "elliptic" && choice("moment", true)}
      {choice("order", false)}
      <p className="help">
        Unless you give a time step, it is chosen from the stability limit
        {limit !== undefined && Number.isFinite(limit) ? `, which is ${brief(limit)} here.` : "."}
      </p>
      {choice("mass", true)}
      {choice("rule", true)}
      {flags("beside", BESIDE)}
      {flags("studies", STUDIES)}
    </fieldset>
  );
}
