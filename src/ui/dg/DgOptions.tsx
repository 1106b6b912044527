import { Triangle, X } from "lucide-react";
import type { ReactElement } from "react";
import { counted } from "../../base/text.ts";
import { positive } from "../../case/schema-tools.ts";
import { macroDegree } from "../../macro/elements.ts";
import { IconButton } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { useRuns } from "../state/run-store.ts";
import { chooseTool, focusPicture, useEditor } from "../structure/editor-store.ts";
import "../styles/dg.css";
import { changeDg, dgValuesOf, useArrows } from "./settings.ts";

const PATH = ["macro", "dg"];

const RULES: Choice<"safe" | "fixed">[] = [
  { value: "safe", label: "Safe penalty", help: "Follows the conductivity, the degree and the shape of each element" },
  { value: "fixed", label: "α / edge length", help: "One number for all edges, in the units of the conductivity" },
];

const SAFETY = positive.meta({
  title: "Times the safe penalty",
  description: "From 1 up the method is always stable. Far above it, the solution is nearly continuous.",
});
const PENALTY = positive.meta({
  title: "Penalty α",
  description: "The price of a jump. It must grow with the conductivity, and with the square of the degree.",
});
const MULTIPLES = [0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1, 2, 5, 10, 30, 100, 1000];

const rounded = (value: number): number => Number(value.toPrecision(2));

function PenaltyFields({ document: { macro } }: { document: HmmDocument }): ReactElement {
  const { penalty, safety = 1 } = macro.dg ?? {};
  const safe = useRuns((runs) => dgValuesOf(runs.study)?.safeAlpha) || 40 * macroDegree(macro) ** 2;
  const chooseRule = (rule: "safe" | "fixed"): void =>
    changeDg({ penalty: rule === "fixed" ? rounded(safety * safe) : undefined, safety: undefined });
  return (
    <>
      <div className="field">
        <Segmented label="Penalty on jumps" choices={RULES} value={penalty ? "fixed" : "safe"} onChange={chooseRule} />
      </div>
      {penalty ? (
        <SchemaField
          key="penalty"
          schema={PENALTY}
          path={[...PATH, "penalty"]}
          stops={MULTIPLES.map((multiple) => rounded(multiple * safe))}
        />
      ) : (
        <SchemaField
          key="safety"
          schema={SAFETY}
          path={[...PATH, "safety"]}
          value={safety}
          stops={MULTIPLES}
          onChange={(next: number) => changeDg({ safety: next }, "safety")}
        />
      )}
    </>
  );
}

function SplitFields({ document: { macro, dimension } }: { document: HmmDocument }): ReactElement {
  const { refine = [] } = macro.dg ?? {};
  const splitting = useEditor((editor) => editor.tool === "split");
  const store = (zones: typeof refine, gesture?: string): void =>
    changeDg({ refine: zones.length > 0 ? zones : undefined }, gesture);
  function takeUp(): void {
    chooseTool(splitting ? "select" : "split");
    focusPicture();
  }
  return (
    <>
      {refine.map(
        (zone, index) =>
          typeof zone === "string" && (
            <div key={index} className="dg-zone">
              <FormulaInput
                label="Split where"
                path={[...PATH, "refine", index]}
                value={zone}
                onChange={(text) => store(refine.with(index, text), `zone ${index}`)}
              />
              <IconButton icon={X} label="Remove this zone" onClick={() => store(refine.toSpliced(index, 1))} />
            </div>
          ),
      )}
      <div className="dg-buttons">
        {dimension === 2 && (
          <>
            <button type="button" aria-pressed={splitting} onClick={takeUp}>
              <Triangle size={14} /> Click to split
            </button>
            <button type="button" className="quiet" onClick={() => store([...refine, "x1 > 0.5"])}>
              Split by a formula
            </button>
          </>
        )}
        {refine.length > 0 && (
          <button type="button" className="quiet" onClick={() => store([])}>
            Remove {counted(refine.length, "split")}
          </button>
        )}
      </div>
    </>
  );
}

export function DgOptions({ document }: { document: HmmDocument }): ReactElement {
  const arrows = useArrows();
  return (
    <fieldset className="inset" aria-label="Settings of discontinuous Galerkin">
      <PenaltyFields document={document} />
      <SplitFields document={document} />
      {document.dimension === 2 && (
        <label className="check" title="The heat that crosses each side, per unit of its length.">
          <input type="checkbox" checked={arrows} onChange={() => useArrows.setState(!arrows)} />
          Flux arrows on the sides
        </label>
      )}
      <label
        className="check"
        title="Solves again for penalties on both sides of the threshold, with the same windows."
      >
        <input
          type="checkbox"
          checked={document.macro.dg?.sweep ?? false}
          onChange={(event) => changeDg({ sweep: event.target.checked || undefined })}
        />
        Plot against the penalty
      </label>
    </fieldset>
  );
}
