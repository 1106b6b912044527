import type { ReactElement } from "react";
import { filled } from "../../base/arrays.ts";
import { elementSchema, meshSizeSchema, tombstoneCellsSchema } from "../../case/macro-schema.ts";
import { couplingSchema } from "../../case/method-schema.ts";
import { count, positive } from "../../case/schema-tools.ts";
import { boundsOf, distance } from "../../geometry/polygon.ts";
import { hmmKeys, samplingSchema } from "../../studies/hmm/schema.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { setValue } from "../state/case-store.ts";

const MESH = ["macro", "mesh"];
const WINDOW_SIZES = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 6, 8];
const ELEMENTS_ACROSS = [5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160];

function MeshFields({ document: { macro, dimension } }: { document: HmmDocument }): ReactElement | null {
  const { mesh } = macro;
  if (mesh.kind === "explicit") return null;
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
      {dimension === 2 && (
        <SchemaField schema={elementSchema} path={["macro", "element"]} value={macro.element ?? "Q1"} />
      )}
    </>
  );
}

function SourceFields({ document: { macro, physics, dimension } }: { document: HmmDocument }): ReactElement {
  const path = ["macro", "source"];
  const { source } = macro;
  if (physics === "conduction") {
    return (
      <FormulaInput
        label="Heat source f"
        path={path}
        value={[source].flat()[0] ?? ""}
        onChange={(text) => setValue(path, text, "source")}
      />
    );
  }
  const entries = Array.isArray(source) ? source : filled(dimension, source);
  return (
    <div className="side-by-side">
      {entries.map((entry, axis) => (
        <FormulaInput
          key={axis}
          label={`Body force along ${"xyz"[axis]}`}
          path={[...path, axis]}
          value={entry ?? 0}
          onChange={(text) => setValue(path, entries.with(axis, text), "source")}
        />
      ))}
    </div>
  );
}

export function StructurePanel({ document }: { document: HmmDocument }): ReactElement {
  return (
    <>
      <section aria-label="Part">
        <h2>Part</h2>
        <p className="help">
          Click an edge to hold or load it. Drag corners and holes; double-click an edge for a new corner.
        </p>
        <MeshFields document={document} />
        <SourceFields document={document} />
      </section>
      <section aria-label="Sampling">
        <h2>Sampling windows</h2>
        <SchemaField schema={couplingSchema} path={["sampling", "method", "kind"]} />
        <SchemaField schema={samplingSchema.shape.size} path={["sampling", "size"]} stops={WINDOW_SIZES} />
        <SchemaField schema={hmmKeys.epsilon} path={["epsilon"]} />
      </section>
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
