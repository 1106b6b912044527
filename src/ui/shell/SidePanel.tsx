import type { ReactElement } from "react";
import { filled } from "../../base/arrays.ts";
import { aperiodicSchema, pointsSchema } from "../../case/micro-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import { elementsPerPeriodSchema, sharedKeys } from "../../case/shared-schema.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { cellKeys } from "../../studies/cell/schema.ts";
import type { Case } from "../../studies/registry.ts";
import { Equation } from "../controls/Equation.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { shownResolution } from "../edits/material.ts";
import { MaterialPanel } from "../micro/MaterialPanel.tsx";
import { setValue, useCase } from "../state/case-store.ts";
import { chooseDimension, choosePhysics } from "../state/shelf.ts";
import { setView, showProblem, toast, useView } from "../state/view-store.ts";
import { AdvancedStructureFields, StructurePanel } from "../structure/StructurePanel.tsx";
import { SweepPanel } from "../sweep/SweepPanel.tsx";
import { equationOf } from "./equations.ts";

const RESOLUTIONS = [4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

function resolutionStops({ micro, dimension }: Case): number[] {
  if (micro.kind !== "pixels") return RESOLUTIONS.filter((count) => dimension < 3 || count <= 128);
  const pixels = Math.max(...micro.size);
  return [...RESOLUTIONS.filter((count) => count < pixels), pixels];
}

export function SidePanel(): ReactElement {
  const document = useCase();
  const picked = useView((view) => view.estimate?.method);
  const { title, notes, physics, dimension, micro } = document;

  function changePhysics(kind: PhysicsKind): void {
    if (!choosePhysics(kind) && document.study === "hmm")
      toast("The supports and loads were adapted to this physics. Switching back restores yours.");
  }

  function changeDimension(next: 1 | 2 | 3): void {
    try {
      const part = document.study === "hmm" ? ", with a new part" : "";
      if (!chooseDimension(next)) toast(`The case is now ${next}D${part}. Switching back restores yours.`);
      setView({ picked: undefined, estimate: undefined });
    } catch (error) {
      showProblem(`The case cannot be made ${next}D`, error);
    }
  }

  return (
    <aside className="side" aria-label="Settings">
      <section aria-label="Problem">
        <input
          className="title"
          aria-label="Title"
          placeholder="Untitled"
          maxLength={300}
          value={title ?? ""}
          onChange={(event) => setValue(["title"], event.target.value || undefined, "title")}
        />
        {notes && <p className="notes">{notes}</p>}
        <Equation tex={equationOf(document, picked)} />
        <SchemaField schema={sharedKeys.dimension} path={["dimension"]} onChange={changeDimension} />
        <SchemaField schema={sharedKeys.physics} path={["physics"]} onChange={changePhysics} />
        {physics === "elasticity" && dimension === 2 && <SchemaField schema={sharedKeys.plane} path={["plane"]} />}
      </section>
      {document.study === "resonance" && <SweepPanel document={document} />}
      <MaterialPanel />
      <section aria-label="Micro mesh" className="continued">
        <SchemaField
          schema={elementsPerPeriodSchema}
          path={["resolution"]}
          value={shownResolution(document)}
          stops={resolutionStops(document)}
        />
        {document.study === "cell" && <span>Coupling on the faces</span>}
        {document.study === "cell" && <SchemaField schema={cellKeys.coupling} path={["coupling"]} />}
      </section>
      {document.study === "hmm" && <StructurePanel document={document} />}
      <details>
        <summary>Advanced</summary>
        <NumbersRow
          label="Cell sides"
          path={["micro", "period"]}
          value={micro.period ?? filled(dimension, 1)}
          refuse={objectionOf(positive)}
        />
        <SchemaField schema={sharedKeys.tolerance} path={["tolerance"]} />
        {micro.kind === "formula" && <SchemaField schema={aperiodicSchema} path={["micro", "aperiodic"]} />}
        {micro.kind === "formula" && (
          <SchemaField schema={pointsSchema} path={["micro", "points"]} value={micro.points ?? "gauss"} />
        )}
        {document.study === "hmm" && <AdvancedStructureFields />}
        <label className="field">
          Notes
          <textarea
            rows={4}
            maxLength={20_000}
            value={notes ?? ""}
            onChange={(event) => setValue(["notes"], event.target.value || undefined, "notes")}
          />
        </label>
      </details>
    </aside>
  );
}
