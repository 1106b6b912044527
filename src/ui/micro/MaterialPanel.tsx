import type { ReactElement } from "react";
import { counted } from "../../base/text.ts";
import type { MicroSpec } from "../../micro/medium/medium.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { FlowPhases } from "../flow/entries.tsx";
import { FormulaPanel, GeneratorPanel, RandomPanel } from "../shell/later.tsx";
import { useCase } from "../state/case-store.ts";
import { chooseMicroKind, convertCell } from "../state/shelf.ts";
import { setView, showProblem, useView } from "../state/view-store.ts";
import { PhaseTable } from "./PhaseTable.tsx";
import { ShapeForm } from "./ShapeForm.tsx";

const KINDS: Choice<MicroSpec["kind"]>[] = [
  { value: "shapes", label: "Shapes", help: "Circles, ellipses, rectangles and polygons that stay editable" },
  { value: "generated", label: "Pattern", help: "Seeded discs, fibres, spheres and grains, lattices and more" },
  { value: "pixels", label: "Pixels", help: "An image to paint on" },
  {
    value: "formula",
    label: "Formula",
    help: "A coefficient that varies smoothly, or with the position in the structure",
  },
  { value: "random", label: "Random", help: "A seeded random field" },
];

function switchKind(kind: MicroSpec["kind"]): void {
  try {
    chooseMicroKind(kind);
  } catch (error) {
    showProblem("The cell cannot be turned into this kind", error);
  }
}

export function MaterialPanel(): ReactElement {
  const { micro, physics } = useCase();
  const flows = isFlow({ physics });
  const source = useView((view) => view.source);
  return (
    <section aria-label="Material">
      <h2>Material</h2>
      <Segmented
        className="segmented kinds"
        label="Kind of microstructure"
        choices={flows ? KINDS.slice(0, 3) : KINDS}
        value={micro.kind}
        onChange={switchKind}
      />
      {micro.kind === "generated" && <GeneratorPanel micro={micro} />}
      {micro.kind === "mesh" && (
        <div className="button-row">
          <span className="help">
            A mesh of {counted(micro.cells.length, "cell")} and {counted(micro.nodes.length, "node")}
          </span>
          <button type="button" className="quiet" onClick={() => convertCell("pixels", [])}>
            Resample to pixels
          </button>
        </div>
      )}
      {micro.kind === "formula" ? (
        <FormulaPanel micro={micro} />
      ) : micro.kind === "random" ? (
        <RandomPanel micro={micro} />
      ) : flows ? (
        <FlowPhases />
      ) : (
        <PhaseTable />
      )}
      {micro.kind === "pixels" && source && (
        <button type="button" className="quiet" onClick={() => setView({ dialog: { kind: "image", ...source } })}>
          Change the threshold…
        </button>
      )}
      {micro.kind === "shapes" && <ShapeForm />}
    </section>
  );
}
