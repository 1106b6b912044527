import type { ReactElement } from "react";
import { withValue } from "../../base/paths.ts";
import { macroSchema } from "../../case/macro-schema.ts";
import { methodSchema } from "../../case/method-schema.ts";
import { validate } from "../../case/schema-tools.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { isClassical, METHOD_NAMES, type MethodKind } from "../../micro/methods.ts";
import { compareSchema, hmmKeys, samplingSchema } from "../../studies/hmm/schema.ts";
import { ModelMenu, SolverMenu } from "../choices/entries.ts";
import { isOffered, isSwitchOffered } from "../choices/offers.ts";
import { SOLVER_VIEWS } from "../choices/views.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { RecoveryField } from "../convergence/entries.tsx";
import { shownResolution } from "../edits/material.ts";
import { withSamplingKind } from "../edits/methods.ts";
import { figuresOf, type HmmDocument } from "../edits/structure.ts";
import { RouteFields } from "../routes/entries.tsx";
import { MethodForm } from "../shell/later.tsx";
import { edit, setValue } from "../state/case-store.ts";
import { toast } from "../state/view-store.ts";
import { ConditionList, RegionPanel, ShapeList } from "./PartLists.tsx";
import { PartMeshFields } from "./PartMeshFields.tsx";
import { QualityReadout } from "./QualityReadout.tsx";
import { ComponentFields, TimePanel } from "./TimePanel.tsx";

const WINDOW_SIZES = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 16];

const COMPARISONS = ["homogenized", "arithmetic", "harmonic", "resolved", "split"] as const;

function ComparePanel({ document }: { document: HmmDocument }): ReactElement {
  const { compare, micro, physics } = document;
  const set = (key: string, value: unknown): void =>
    setValue(["compare"], validate(compareSchema, { ...compare, [key]: value }), key);
  const needsTensor =
    isAperiodic(micro) && physics === "conduction" && compare?.homogenized && !Array.isArray(compare.tensor);
  return (
    <section aria-label="Comparisons">
      <h2>How good is it?</h2>
      {COMPARISONS.filter((key) => isSwitchOffered(document, ["compare", key])).map((key) => (
        <SchemaField
          key={key}
          schema={compareSchema.shape[key]}
          path={["compare", key]}
          onChange={(on: boolean) => set(key, on)}
        />
      ))}
      {needsTensor && (
        <FormulaInput
          label="Homogenized conductivity"
          path={["compare", "tensor"]}
          value={compare.tensor as string}
          onChange={(text) => set("tensor", text)}
        />
      )}
      {compare?.resolved && <SchemaField schema={compareSchema.shape.elements} path={["compare", "elements"]} />}
      {isSwitchOffered(document, ["routes"], {}) && <RouteFields />}
      {isSwitchOffered(document, ["recovery"]) && <RecoveryField />}
    </section>
  );
}

function chooseMethod(document: HmmDocument, kind: MethodKind): void {
  const changed = withSamplingKind(document, kind);
  const [before, after] = [document, changed].map(shownResolution);
  edit(() => changed);
  if (after !== before) toast(`Elements per period are now ${after}, since this method needs windows of many periods.`);
}

export function StructurePanel({ document }: { document: HmmDocument }): ReactElement {
  const { macro, sampling, physics, dimension } = document;
  const hides = SOLVER_VIEWS[macro.solver ?? "continuous"]?.hides ?? [];
  const path = ["sampling", "method"];
  const kinds = (Object.keys(METHOD_NAMES) as MethodKind[]).filter((kind) =>
    isOffered(document, withValue(document, [...path, "kind"], kind)),
  );
  return (
    <>
      <section aria-label="Part">
        <h2>Part</h2>
        <p className="help">
          Click {["an end", "an edge", "a face"][dimension - 1]} to hold or load it.
          {dimension === 2 &&
            figuresOf(macro.mesh).length > 0 &&
            " Drag corners and shapes; double-click an edge for a new corner."}
        </p>
        <ShapeList document={document} />
        <ConditionList document={document} />
        <ComponentFields
          label={physics === "conduction" ? "Source f" : "Body force"}
          path={["macro", "source"]}
          value={macro.source}
        />
        {dimension === 2 && (
          <SchemaField
            schema={macroSchema.shape.thickness}
            path={["macro", "thickness"]}
            value={macro.thickness ?? 1}
          />
        )}
        {!hides.includes("time") && <TimePanel document={document} />}
      </section>
      <RegionPanel document={document} />
      <section aria-label="Mesh of the part">
        <h2>Mesh of the part</h2>
        <PartMeshFields document={document} />
        <QualityReadout />
        <SolverMenu document={document} />
      </section>
      <section aria-label="Sampling" hidden={hides.includes("sampling")}>
        <h2>Sampling windows</h2>
        <SchemaField
          schema={methodSchema.shape.kind}
          path={[...path, "kind"]}
          menu
          only={kinds}
          onChange={(kind: MethodKind) => chooseMethod(document, kind)}
        />
        {sampling.method.eta === undefined && (
          <SchemaField schema={samplingSchema.shape.size} path={["sampling", "size"]} stops={WINDOW_SIZES} />
        )}
        {!isClassical(sampling.method.kind) && (
          <fieldset className="inset" aria-label="Settings of the method">
            <MethodForm method={sampling.method} path={path} inWindow />
          </fieldset>
        )}
        <SchemaField schema={hmmKeys.epsilon} path={["epsilon"]} />
        <ModelMenu document={document} />
        {isSwitchOffered(document, ["sampling", "interpolate"]) && (
          <SchemaField
            schema={samplingSchema.shape.interpolate}
            path={["sampling", "interpolate"]}
            onChange={(on: boolean) => setValue(["sampling", "interpolate"], on || undefined)}
          />
        )}
        {sampling.interpolate && (
          <SchemaField schema={samplingSchema.shape.interpolateWithin} path={["sampling", "interpolateWithin"]} />
        )}
      </section>
      {!hides.includes("comparisons") && <ComparePanel document={document} />}
    </>
  );
}

export function AdvancedStructureFields(): ReactElement {
  return (
    <>
      {(["elements", "reuse", "frozen", "aligned"] as const).map((key) => (
        <SchemaField key={key} schema={samplingSchema.shape[key]} path={["sampling", key]} />
      ))}
    </>
  );
}
