import type { ReactElement } from "react";
import { aperiodicSchema, pointsSchema } from "../../case/micro-schema.ts";
import { sharedKeys } from "../../case/shared-schema.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { dependsOnU, variesWithPosition } from "../../micro/medium/build.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { cellKeys } from "../../studies/cell/schema.ts";
import type { Case } from "../../studies/registry.ts";
import { Equation } from "../controls/Equation.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { FlowPanel } from "../flow/entries.tsx";
import { FracturePanel, isFracture } from "../fracture/entries.tsx";
import { MaterialPanel } from "../micro/MaterialPanel.tsx";
import { MeshFields } from "../micro/MeshFields.tsx";
import { ScalesPanel } from "../nested/entries.tsx";
import { SolidPanel } from "../solid/entries.tsx";
import { isPlastic } from "../solid/shape.ts";
import { standpointOf } from "../state/standpoint.ts";
import { useCase } from "../state/case-store.ts";
import { chooseDimension, choosePhysics } from "../state/shelf.ts";
import { setView, showProblem, toast, useView } from "../state/view-store.ts";
import { Description } from "./Description.tsx";
import { equationOf } from "./equations.ts";
import { AdvancedStructureFields, StructurePanel, SweepPanel } from "./later.tsx";

const WITHOUT_FLOW = ["conduction", "elasticity"];

/** Those of conduction and elasticity, below the material. */
function SolidSettings({ document }: { document: Case }): ReactElement {
  const { micro } = document;
  return (
    <>
      <section aria-label="Micro mesh" className="continued">
        <MeshFields />
        {document.study !== "hmm" && variesWithPosition(document) && (
          <div className="graded-row" title="The place in the structure whose cell is solved">
            <NumbersRow label="Position x" path={["at"]} value={standpointOf(document)} />
          </div>
        )}
        {dependsOnU(document) && !(document.study === "hmm" && document.macro.solver === "nonlinear") && (
          <SchemaField schema={sharedKeys.u} path={["u"]} />
        )}
        {document.study === "cell" && <span>Coupling on the faces</span>}
        {document.study === "cell" && <SchemaField schema={cellKeys.coupling} path={["coupling"]} />}
      </section>
      {micro.kind !== "random" && <ScalesPanel />}
      {document.study === "hmm" && <StructurePanel document={document} />}
      <details>
        <summary>Advanced</summary>
        <SchemaField schema={sharedKeys.tolerance} path={["tolerance"]} />
        {micro.kind === "formula" && <SchemaField schema={aperiodicSchema} path={["micro", "aperiodic"]} />}
        {micro.kind === "formula" && (
          <SchemaField schema={pointsSchema} path={["micro", "points"]} value={micro.points ?? "gauss"} menu />
        )}
        {document.study === "hmm" && <AdvancedStructureFields />}
      </details>
    </>
  );
}

export function SidePanel(): ReactElement {
  const document = useCase();
  const picked = useView((view) => view.estimate?.method);
  const { physics, dimension } = document;
  const flows = isFlow({ physics });

  function changePhysics(kind: PhysicsKind): void {
    if (!choosePhysics(kind) && document.study === "hmm")
      toast("The supports and loads were adapted to this physics. Switching back restores yours.");
  }

  function changeDimension(next: 1 | 2 | 3): void {
    try {
      chooseDimension(next);
      setView({ picked: undefined, estimate: undefined });
    } catch (error) {
      showProblem(`The case cannot be made ${next}D`, error);
    }
  }

  return (
    <aside className="side" aria-label="Settings">
      <section aria-label="Problem">
        <Description />
        <Equation tex={equationOf(document, picked)} />
        {!(flows && dimension === 2) && (
          <SchemaField schema={sharedKeys.dimension} path={["dimension"]} onChange={changeDimension} />
        )}
        <SchemaField
          schema={sharedKeys.physics}
          path={["physics"]}
          onChange={changePhysics}
          only={flows || (dimension === 2 && document.study !== "resonance") ? undefined : WITHOUT_FLOW}
        />
        {physics === "elasticity" && dimension === 2 && <SchemaField schema={sharedKeys.plane} path={["plane"]} />}
      </section>
      {document.study !== "resonance" && ((physics === "elasticity" && dimension > 1) || isPlastic(document)) && (
        <SolidPanel />
      )}
      {document.study === "resonance" && <SweepPanel document={document} />}
      {isFracture(document) ? <FracturePanel /> : <MaterialPanel />}
      {flows ? <FlowPanel document={document} /> : !isFracture(document) && <SolidSettings document={document} />}
    </aside>
  );
}
