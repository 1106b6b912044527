import type { ReactElement } from "react";
import {
  elementSchema,
  heightSchema,
  layersSchema,
  meshSizeSchema,
  tombstoneCellsSchema,
} from "../../case/macro-schema.ts";
import { methodSchema } from "../../case/method-schema.ts";
import { count, positive, validate } from "../../case/schema-tools.ts";
import { partBounds } from "../../geometry/drawing/figures.ts";
import { distance } from "../../geometry/polygon.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { isClassical, type MethodKind } from "../../micro/methods.ts";
import { compareSchema, hmmKeys, samplingSchema } from "../../studies/hmm/schema.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { MethodForm } from "../controls/MethodForm.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { shownResolution } from "../edits/material.ts";
import { asDrawing } from "../edits/drawing.ts";
import { withSamplingKind } from "../edits/methods.ts";
import { figuresOf, type HmmDocument } from "../edits/structure.ts";
import { edit, setValue } from "../state/case-store.ts";
import { toast } from "../state/view-store.ts";
import { editPart } from "./editor-store.ts";
import { ConditionList, RegionPanel, ShapeList } from "./PartLists.tsx";
import { QualityReadout } from "./QualityReadout.tsx";
import { ComponentFields, TimePanel } from "./TimePanel.tsx";

const MESH = ["macro", "mesh"];
const WINDOW_SIZES = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 16];
const ELEMENTS_ACROSS = [5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160];

const lineElementSchema = elementSchema.meta({ title: "Macro element", labels: { Q1: "Linear", P3: "Cubic" } });

const solidElementSchema = elementSchema.meta({
  title: "Macro element",
  description: "Tetrahedra of degree 1 are much too stiff in bending unless they are small.",
  labels: { Q1: "Hexahedra", P1: "Tetrahedra" },
});

function ElementField({ document: { macro, dimension } }: { document: HmmDocument }): ReactElement {
  const element = macro.element ?? (macro.mesh.kind === "box" ? "Q1" : "P1");
  const choose = (next: "Q1" | "P1" | "P3"): void =>
    editPart((now) => {
      const able = now.macro.mesh.kind === "polygon" ? asDrawing(now) : now;
      return { ...able, macro: { ...able.macro, element: next } };
    });
  return (
    <SchemaField
      schema={[lineElementSchema, elementSchema, solidElementSchema][dimension - 1]}
      path={["macro", "element"]}
      value={dimension === 1 && element === "P1" ? "Q1" : element}
      only={["Q1", dimension === 1 ? "P3" : "P1"]}
      onChange={choose}
    />
  );
}

function MeshFields({ document }: { document: HmmDocument }): ReactElement | null {
  const { mesh } = document.macro;
  const { dimension } = document;
  if (mesh.kind === "explicit") return null;
  if (mesh.kind === "tombstone")
    return <SchemaField schema={tombstoneCellsSchema} path={[...MESH, "cells"]} stops={[4, 8, 14, 20, 28, 40, 56]} />;
  if (mesh.kind === "box") {
    return (
      <>
        <NumbersRow label="Sides" path={[...MESH, "size"]} value={mesh.size} refuse={objectionOf(positive)} />
        <NumbersRow label="Elements" path={[...MESH, "cells"]} value={mesh.cells} refuse={objectionOf(count)} />
        <ElementField document={document} />
        {dimension > 1 && (
          <button type="button" className="quiet" onClick={() => editPart(asDrawing)}>
            Edit the box as a drawing
          </button>
        )}
      </>
    );
  }
  const { min, max } = partBounds(figuresOf(mesh));
  const stops = ELEMENTS_ACROSS.map((across) => Number((distance(min, max) / across || 1).toPrecision(2))).toReversed();
  return (
    <>
      <ElementField document={document} />
      <SchemaField schema={meshSizeSchema} path={[...MESH, "size"]} stops={stops} />
      {dimension === 3 && mesh.kind === "drawing" && (
        <>
          <SchemaField schema={heightSchema} path={[...MESH, "height"]} />
          <SchemaField schema={layersSchema} path={[...MESH, "layers"]} />
        </>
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
        <TimePanel document={document} />
      </section>
      <RegionPanel document={document} />
      <section aria-label="Mesh of the part">
        <h2>Mesh of the part</h2>
        <MeshFields document={document} />
        <QualityReadout />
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
