import type { ReactElement } from "react";
import * as z from "zod";
import { nonconformingSchema } from "../../studies/hmm/nonconforming/schema.ts";
import { CELL_SOLVERS } from "../../studies/hmm/nonconforming/values.ts";
import { samplingSchema } from "../../studies/hmm/schema.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { setValue } from "../state/case-store.ts";
import "../styles/nonconforming.css";

const PATH = ["sampling", "nonconforming"];
const SIZE = ["sampling", "size"];
const LARGEST_SIZE = 5;
/** The windows of the paper's table that are quick at any resolution. */
const CURVES = [{ size: 1.1 }, { size: 3.1 }];

const solverSchema = nonconformingSchema.shape.solver.meta({
  title: "Window solver",
  description:
    "Conjugate gradients on the singular system, or a sparse factor of the system with Lagrange multipliers.",
  labels: CELL_SOLVERS,
});

const elementsSchema = samplingSchema.shape.elements.meta({
  title: "Elements a side, n",
  description: "Of the whole window. If left out, it is δ/ε times the elements per period.",
});

const STUDIES = {
  sizes: z.boolean().meta({
    title: "Plot the tensor error against δ/ε",
    description: "Grows one window from 1 to 5 periods, under both couplings.",
  }),
  meshes: z.boolean().meta({
    title: "Plot the L² error against H",
    description: "Solves on coarser and finer macro meshes, with windows of several sizes.",
  }),
  timings: z.boolean().meta({
    title: "Time the three solvers",
    description: "Solves one window with periodic coupling by each of them.",
  }),
};

export function WindowOptions({ document: { sampling, exact } }: { document: HmmDocument }): ReactElement {
  const { solver = "cg", studies = {} } = sampling.nonconforming ?? {};
  const offered = (["sizes", "meshes", "timings"] as const).filter(
    (study) => study !== "meshes" || exact?.value !== undefined || studies.meshes,
  );
  const ask = (study: keyof typeof STUDIES, on: boolean): void =>
    setValue(PATH, {
      ...sampling.nonconforming,
      studies: { ...studies, [study]: on ? study !== "meshes" || CURVES : undefined },
    });
  return (
    <fieldset className="inset" aria-label="Settings of the nonconforming windows">
      <label className="size-slider">
        δ/ε
        <input
          type="range"
          aria-label="δ/ε, in hundredths"
          min={1}
          max={LARGEST_SIZE}
          step={0.01}
          value={sampling.size}
          onChange={(event) => setValue(SIZE, Number(event.target.value), SIZE.join("."))}
        />
        <span>{sampling.size.toFixed(2)}</span>
      </label>
      <SchemaField schema={elementsSchema} path={["sampling", "elements"]} />
      <SchemaField
        schema={solverSchema}
        path={[...PATH, "solver"]}
        menu
        value={solver}
        onChange={(next: typeof solver) => setValue(PATH, { ...sampling.nonconforming, solver: next })}
      />
      {offered.map((study) => (
        <SchemaField
          key={study}
          schema={STUDIES[study]}
          path={[...PATH, "studies", study]}
          onChange={(on: boolean) => ask(study, on)}
        />
      ))}
    </fieldset>
  );
}
