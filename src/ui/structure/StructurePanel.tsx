import type { ReactElement } from "react";
import { elementSchema, meshSizeSchema, tombstoneCellsSchema } from "../../case/macro-schema.ts";
import { methodSchema } from "../../case/method-schema.ts";
import { count, positive, validate } from "../../case/schema-tools.ts";
import { boundsOf, distance } from "../../geometry/polygon.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { isClassical, type MethodKind } from "../../micro/methods.ts";
import { compareSchema, hmmKeys, samplingSchema } from "../../studies/hmm/schema.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { MethodForm } from "../controls/MethodForm.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { shownResolution } from "../edits/material.ts";
import { withSamplingKind } from "../edits/methods.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { edit, setValue } from "../state/case-store.ts";
import { toast } from "../state/view-store.ts";
import { ComponentFields, TimePanel } from "./TimePanel.tsx";

const MESH = ["macro", "mesh"];
const WINDOW_SIZES = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 16];
const ELEMENTS_ACROSS = [5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160];

const lineElementSchema = elementSchema.meta({ title: "Macro element", labels: { Q1: "Linear", P3: "Cubic" } });

function MeshFields({ document: { macro, dimension } }: { document: HmmDocument }): ReactElement | null {
  const { mesh } = macro;
  if (mesh.kind === "explicit" || mesh.kind === "drawing") return null;
  if (mesh.kind === "tombstone")
    return <SchemaField schema={tombstoneCellsSchema} path={[...MESH, "cells"]} stops={[4, 8, 14, 20, 28, 40, 56]} />;
  if (mesh.kind === "polygon") {
    const { min, max } = boundsOf(mesh.outline);
    const stops = ELEMENTS_ACROSS.map((across) =>
      Number((distance(min, max) / across || 1).toPrecision(2)),
    ).toReversed();
    return <SchemaField schema={meshSizeSchema} path={[...MESH, "size"]} stops={stops} />;
  }
  return (
    <>
      <NumbersRow label="Sides" path={[...MESH, "size"]} value={mesh.size} refuse={objectionOf(positive)} />
      <NumbersRow label="Elements" path={[...MESH, "cells"]} value={mesh.cells} refuse={objectionOf(count)} />
      {dimension < 3 && (
        <SchemaField
          schema={dimension === 1 ? lineElementSchema : elementSchema}
          path={["macro", "element"]}
          value={dimension === 1 && macro.element === "P1" ? "Q1" : (macro.element ?? "Q1")}
          only={["Q1", dimension === 1 ? "P3" : "P1"]}
        />
      )}
    </>
  );
}

function ComparePanel({ document: { compare, micro, physics } }: { document: HmmDocument }): ReactElement {
  const set = (key: string, value: unknown): void =>
    setValue(["compare"], validate(compareSchema, { ...compare, [key]: value }), key);
  const needsTensor =
    isAperiodic(micro) &&
    physics === "conduction" &&
    (compare?.homogenized || compare?.split) &&
    !Array.isArray(compare.tensor);
  return (
    <section aria-label="Comparisons">
      <h2>How good is it?</h2>
      {(["homogenized", "resolved", "split"] as const).map((key) => (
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
  const path = ["sampling", "method"];
  return (
    <>
      <section aria-label="Part">
        <h2>Part</h2>
        <p className="help">
          Click an {dimension === 1 ? "end" : "edge"} to hold or load it.
          {macro.mesh.kind === "polygon" && " Drag corners and holes; double-click an edge for a new corner."}
        </p>
        <MeshFields document={document} />
        <ComponentFields
          label={physics === "conduction" ? "Source f" : "Body force"}
          path={["macro", "source"]}
          value={macro.source}
        />
        <TimePanel document={document} />
      </section>
      <section aria-label="Sampling">
        <h2>Sampling windows</h2>
        <SchemaField
          schema={methodSchema.shape.kind}
          path={[...path, "kind"]}
          menu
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
      </section>
      <ComparePanel document={document} />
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
