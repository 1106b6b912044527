import type { ReactElement } from "react";
import {
  elementSchema,
  heightSchema,
  layersSchema,
  meshSizeSchema,
  tombstoneCellsSchema,
} from "../../case/mesh-schema.ts";
import { count, positive } from "../../case/schema-tools.ts";
import { partBounds } from "../../geometry/drawing/figures.ts";
import { distance } from "../../geometry/polygon.ts";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { asDrawing } from "../edits/drawing.ts";
import { figuresOf, type HmmDocument } from "../edits/structure.ts";
import { editPart } from "./editor-store.ts";

const MESH = ["macro", "mesh"];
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

export function PartMeshFields({ document }: { document: HmmDocument }): ReactElement | null {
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
