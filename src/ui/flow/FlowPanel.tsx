import type { ReactElement } from "react";
import * as z from "zod";
import { flowSchema, type FlowSettings, saturationSchema } from "../../case/flow-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import { elementsPerPeriodSchema } from "../../case/shared-schema.ts";
import { variesWithPosition } from "../../micro/medium/build.ts";
import { flowKindsOf, longestCountOf } from "../../micro/pores/kinds.ts";
import { settingsOf } from "../../studies/flow/settings.ts";
import { hmmKeys } from "../../studies/hmm/schema.ts";
import type { Case } from "../../studies/registry.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { withPeriod } from "../edits/cell-size.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { planePeriod } from "../micro/pictures.ts";
import { edit, setValue } from "../state/case-store.ts";
import { standpointOf } from "../state/standpoint.ts";
import { ConditionList, RegionPanel, ShapeList } from "../structure/PartLists.tsx";
import { PartMeshFields } from "../structure/PartMeshFields.tsx";
import { QualityReadout } from "../structure/QualityReadout.tsx";
import { ComponentFields } from "../structure/TimePanel.tsx";
import { withFlow } from "./edits.ts";
import { AmplitudeField } from "./FinerCellFields.tsx";

const SIZES = [1, 2, 4, 6, 8, 12, 16, 20, 30];

const FIELDS = {
  method: {
    title: "Cells",
    description: "Automatic takes a reduced basis where many different cells are asked for.",
    labels: { auto: "Automatic", direct: "Solve each", reduced: "Reduced basis" },
  },
  basis: { title: "Basis of the cell", description: "Functions for each direction.", stops: SIZES },
  finerBasis: { title: "Basis of the finer cell", description: "Functions for each direction.", stops: SIZES },
  interpolation: {
    title: "Magic points",
    description: "The terms of the drag's interpolation. Each costs one finer cell per point of the part.",
    stops: [2, 5, 10, 20, 30, 40, 50, 70],
  },
  training: { title: "Training sites", description: "Among these the greedy search chooses its cells." },
  stability: {
    title: "Inf-sup constant",
    description:
      "One constant makes Δ an estimate. Successive constraints make it a bound for Stokes cells, and take long.",
    labels: { constant: "One constant", scm: "Successive constraints" },
  },
  adapt: {
    title: "Steps of refinement",
    description: "Each bisects the triangles that hold half of the residual estimate.",
    stops: [0, 1, 2, 4, 6, 8, 10, 12, 16],
  },
  viscosity: {
    title: "Viscosity",
    description: "If given, velocities are physical: ε² k (f − ∇p) / viscosity. Otherwise they are k (f − ∇p).",
  },
  resolved: {
    title: "Compare with resolved pores",
    description: "Solves the cell with all its finer cells drawn out.",
  },
};

const saturationChoice = z.enum(["none", ...saturationSchema.shape.vary.options]).meta({
  title: "Saturation study",
  description: "The part's error on finer and finer meshes, for several values of one setting.",
  labels: {
    none: "None",
    basis: "Basis of the cell",
    interpolation: "Magic points",
    mesh: "Mesh of the cell",
    finerBasis: "Basis of the finer cell",
    finerMesh: "Mesh of the finer cell",
  },
});

const change = (settings: FlowSettings): void => edit((now) => withFlow(now, settings), Object.keys(settings)[0]);

function Setting({ document, name }: { document: Case; name: keyof typeof FIELDS }): ReactElement {
  const { stops, ...meta } = { stops: undefined, ...FIELDS[name] };
  return (
    <SchemaField
      schema={flowSchema.shape[name].meta(meta)}
      path={["flow", name]}
      value={settingsOf(document)[name]}
      stops={stops}
      menu={name === "stability"}
      onChange={(value: never) => change({ [name]: value })}
    />
  );
}

function PartSections({ document }: { document: HmmDocument }): ReactElement {
  const { force = [0, 0], viscosity } = document.flow ?? {};
  return (
    <>
      <section aria-label="Part">
        <h2>Part</h2>
        <p className="help">Click an edge to give it a pressure or an inflow; the others are closed.</p>
        <ShapeList document={document} />
        <ConditionList document={document} />
        <div className="side-by-side">
          {force.map((value, axis) => (
            <FormulaInput
              key={axis}
              label={`Force f along ${"xy"[axis]}`}
              path={["flow", "force", axis]}
              value={value}
              onChange={(text) => change({ force: force.with(axis, text) })}
            />
          ))}
        </div>
        <ComponentFields label="Source of fluid" path={["macro", "source"]} value={document.macro.source} />
        <Setting document={document} name="viscosity" />
        {viscosity !== undefined && <SchemaField schema={hmmKeys.epsilon} path={["epsilon"]} />}
      </section>
      <RegionPanel document={document} />
      <section aria-label="Mesh of the part">
        <h2>Mesh of the part</h2>
        <PartMeshFields document={document} />
        <QualityReadout />
        <Setting document={document} name="adapt" />
      </section>
    </>
  );
}

/** The settings of a flow, below those of its material. */
export function FlowPanel({ document }: { document: Case }): ReactElement {
  const { micro, phases, study } = document;
  const { method, saturation } = settingsOf(document);
  const kinds = flowKindsOf(phases);
  const hasFinerCell = phases.some(({ cell }, phase) => cell && kinds[phase] === "porous");
  const varies = variesWithPosition(document);
  const reducesCell = study === "hmm" && varies && method !== "direct";
  const reducesFiner = hasFinerCell && method !== "direct";
  const interpolates = reducesCell && kinds.includes("porous");
  const varied = Object.entries({
    none: true,
    basis: reducesCell,
    interpolation: interpolates,
    mesh: true,
    finerBasis: reducesFiner,
    finerMesh: hasFinerCell,
  });
  return (
    <>
      <section aria-label="Micro mesh" className="continued">
        <div className="graded-row">
          <NumbersRow
            label="Cell sides"
            path={["micro", "period"]}
            value={planePeriod(document)}
            refuse={objectionOf(positive)}
            onChange={(period) => edit((now) => withPeriod(now, period), "period")}
          />
        </div>
        {micro.kind !== "mesh" && (
          <SchemaField
            schema={elementsPerPeriodSchema.meta({
              title: "Elements per period",
              description: "Taylor-Hood triangles along the longest side.",
            })}
            path={["resolution"]}
            value={longestCountOf(document)}
            stops={[4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256]}
          />
        )}
        <AmplitudeField micro={micro} path={["micro"]} title="Amplitude of the cell" />
        {study === "cell" && varies && (
          <div className="graded-row" title="The place in the structure whose cell is solved">
            <NumbersRow
              label="Position x"
              path={["at"]}
              value={standpointOf(document)}
              onChange={(at) => setValue(["at"], at, "at")}
            />
          </div>
        )}
        {hasFinerCell && <Setting document={document} name="resolved" />}
      </section>
      {document.study === "hmm" && <PartSections document={document} />}
      {(study === "hmm" || hasFinerCell) && (
        <section aria-label="Many cells">
          <h2>Many cells</h2>
          {(varies || hasFinerCell) && <Setting document={document} name="method" />}
          {reducesCell && <Setting document={document} name="basis" />}
          {interpolates && <Setting document={document} name="interpolation" />}
          {reducesFiner && <Setting document={document} name="finerBasis" />}
          {(reducesCell || reducesFiner) && <Setting document={document} name="training" />}
          {(reducesCell || reducesFiner) && <Setting document={document} name="stability" />}
          {study === "hmm" && (
            <SchemaField
              schema={saturationChoice}
              path={["flow", "saturation", "vary"]}
              value={saturation?.vary ?? "none"}
              only={varied.flatMap(([name, offered]) => (offered || name === saturation?.vary ? name : []))}
              menu
              onChange={(vary: z.output<typeof saturationChoice>) =>
                change({ saturation: vary === "none" ? undefined : { vary, levels: saturation?.levels } })
              }
            />
          )}
        </section>
      )}
    </>
  );
}
