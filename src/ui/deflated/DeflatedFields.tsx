import type { ReactElement } from "react";
import * as z from "zod";
import { type DeflatedKeys, deflatedSchema } from "../../studies/solid/deflated/schema.ts";
import { constantSteps, deflatedSettings } from "../../studies/solid/deflated/settings.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { SolidProps } from "../solid/models.ts";
import { setValue } from "../state/case-store.ts";

const { shape } = deflatedSchema;
const COUNTS = [4, 8, 16, 25, 50, 100, 150, 200, 300, 400];

const FIELDS = {
  integrator: shape.integrator.meta({
    title: "Steps",
    description:
      "Assembly-free steps extrapolate the plastic strain and keep the elastic stiffness. " +
      "The standard implicit-explicit scheme factors once in each step, and Newton's method in each iteration.",
    labels: { adaptive: "Adaptive", constant: "Constant", standard: "Standard IMPL-EX", newton: "Newton" },
  }),
  steps: shape.steps.meta({ title: "Constant steps per leg" }),
  tolerance: shape.tolerance.meta({
    title: "Step tolerance",
    description: "The error of the extrapolated plastic strain that a step aims at.",
  }),
  first: shape.first.meta({
    title: "First step",
    description: "As a share of a leg. Keep it well short of first yield.",
  }),
  clusters: shape.most.meta({
    title: "Clusters at first",
    description: "Nearby elements share one strain and history.",
  }),
  most: shape.most.meta({ title: "Split up to", description: "Clusters are halved where the cell yields." }),
  start: shape.start.meta({ title: "First clusters", labels: { position: "By position", stress: "Stress-informed" } }),
  splitFactor: shape.splitFactor.meta({
    title: "Split factor",
    description: "Above 0, the most stressed third of the elements has the most clusters.",
  }),
  added: shape.added.meta({ title: "New clusters in a step" }),
  paced: shape.paced.meta({ title: "More in short steps, fewer in long ones" }),
  seed: shape.seed.meta({ title: "Start of k-means", description: "Another number gives other clusters." }),
  stabilisation: shape.stabilisation.meta({
    title: "Stabilisation β",
    description: "Best near the hardening modulus over three times the shear modulus.",
  }),
  boundary: shape.boundary.meta({
    title: "Sides of the cell",
    labels: { periodic: "Periodic", linear: "Kept straight" },
  }),
  solver: shape.solver.meta({
    title: "Solver of the part",
    labels: { direct: "Cholesky", deflated: "Deflated CG", jacobi: "Jacobi CG" },
  }),
};

const STOPS: Partial<Record<keyof DeflatedKeys, number[]>> = {
  clusters: COUNTS,
  most: COUNTS,
  steps: [25, 50, 100, 200, 400, 800],
  tolerance: [3e-5, 1e-4, 3e-4, 1e-3, 3e-3],
  splitFactor: [-2, -1, 0, 1, 2, 3],
};

const CLUSTERED = z.boolean().meta({ title: "Group the elements into clusters" });

export function DeflatedFields({ document, keys, path }: SolidProps): ReactElement {
  const settings = deflatedSettings(keys);
  const { clusters, integrator, start } = settings;
  const first = clusters === "none" ? 0 : clusters;
  const shown = { ...settings, steps: constantSteps(settings), most: Math.max(first, settings.most) };
  const store = (name: keyof DeflatedKeys, value: unknown): void =>
    setValue([...path, "deflated"], { ...keys.deflated, [name]: value }, `deflated ${name}`);
  const field = (name: keyof typeof FIELDS): ReactElement => (
    <SchemaField
      schema={FIELDS[name]}
      path={[...path, "deflated", name]}
      value={shown[name]}
      onChange={(value) => store(name, value)}
      stops={STOPS[name]}
      menu
    />
  );
  const splits = first > 0 && settings.most > first;
  return (
    <>
      {field("integrator")}
      {integrator === "adaptive" ? field("tolerance") : shown.steps !== undefined && field("steps")}
      <SchemaField
        schema={CLUSTERED}
        path={[...path, "deflated", "clusters"]}
        value={first > 0}
        onChange={(on: boolean) => store("clusters", on ? undefined : "none")}
      />
      {first > 0 && field("clusters")}
      {first > 0 && field("most")}
      {first > 0 && field("start")}
      {first > 0 && start === "stress" && field("splitFactor")}
      {document.study === "hmm" && (integrator === "adaptive" || integrator === "constant") && field("solver")}
      <details>
        <summary>More on steps and clusters</summary>
        {integrator === "adaptive" && field("first")}
        {field("boundary")}
        {splits && field("added")}
        {splits && field("paced")}
        {first > 0 && field("seed")}
        {first > 0 && field("stabilisation")}
      </details>
    </>
  );
}
