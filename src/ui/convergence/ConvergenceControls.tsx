import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { withValue } from "../../base/paths.ts";
import { brief } from "../../base/text.ts";
import { macroDegree } from "../../macro/elements.ts";
import { degreeOf } from "../../micro/medium/medium.ts";
import { depthOf } from "../../micro/nested/levels.ts";
import { scaleAlong } from "../../studies/converge/plan.ts";
import type { Scale } from "../../studies/converge/refinable.ts";
import type { RefinedCase } from "../../studies/converge/refined-case.ts";
import { type Convergence, DEFAULT_FACTORS, DEFAULT_FINER, MAX_FACTORS } from "../../studies/converge/schema.ts";
import { Menu } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { currentCase, setValue } from "../state/case-store.ts";
import { canCoarsen, firstFactors } from "./choices.ts";

const FACTORS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16];
const DEGREES = [1, 2, 3, 4];
const FRACTIONS: Record<number, string> = { 0.125: "⅛", 0.25: "¼", 0.5: "½" };
const NAMES = { macro: "Macro", micro: "Micro" };

const SCALES = [
  { value: "macro", label: "Against H", help: "Refine the mesh of the part" },
  { value: "micro", label: "Against h", help: "Refine the mesh of the cells" },
] as const;

/** Sets some keys of the study, and removes those given as undefined. */
function change(keys: Partial<Convergence>): void {
  const { convergence } = currentCase() as RefinedCase;
  setValue(
    ["convergence"],
    Object.entries(keys).reduce((own, [key, value]) => withValue(own, [key], value), convergence),
  );
}

interface ChipsProps {
  label: string;
  help: string;
  offered: readonly number[];
  chosen: readonly number[];
  /** So many stay chosen. */
  least: number;
  onChange(chosen: number[]): void;
}

/** Any of a few numbers, side by side. */
function Chips({ label, help, offered, chosen, least, onChange }: ChipsProps): ReactElement {
  const all = [...new Set([...offered, ...chosen])].toSorted((a, b) => a - b);
  return (
    <div className="convergence-chips" role="group" aria-label={label} title={help}>
      <span>{label}</span>
      <div className="segmented">
        {all.map((value) => {
          const on = chosen.includes(value);
          const fixed = on ? chosen.length <= least : chosen.length >= MAX_FACTORS;
          const toggle = (): void => onChange(all.filter((own) => chosen.includes(own) !== (own === value)));
          return (
            <button
              key={value}
              type="button"
              aria-pressed={on}
              aria-disabled={fixed}
              data-state={on ? "on" : "off"}
              onClick={fixed ? undefined : toggle}
            >
              {FRACTIONS[value] ?? brief(value)}
            </button>
          );
        })}
      </div>
    </div>
  );
}

function ScaleChips({ document, scale, along }: { document: RefinedCase; scale: Scale; along: Scale }): ReactElement {
  const { convergence, micro } = document;
  const degree = scale === "macro" && document.study === "hmm" ? macroDegree(document.macro) : degreeOf(micro);
  const against = along === "micro" && document.study === "hmm" ? "h" : convergence.against;
  const degreesKey = `${scale}Degrees` as const;
  const hasDegrees =
    scale === "macro" || (micro.kind !== "mesh" && micro.kind !== "random") || convergence.microDegrees;
  return (
    <div className="convergence-scale">
      <Chips
        label={`${NAMES[scale]} mesh ×`}
        help={`How many times finer than the case's own. ${scale === along ? "Each is a point of a curve." : "Each has a curve."}`}
        offered={FACTORS.filter((factor) => factor >= 1 || canCoarsen(document, scale))}
        chosen={convergence[scale] ?? (scale === along ? DEFAULT_FACTORS : [1])}
        least={scale === along ? 2 : 1}
        onChange={(factors) => change({ [along]: convergence[along] ?? DEFAULT_FACTORS, against, [scale]: factors })}
      />
      {hasDegrees && (
        <Chips
          label={`Degree ${scale === "macro" ? "p" : "q"}`}
          help={`The degree of the ${scale} elements. Each has a curve.`}
          offered={DEGREES}
          chosen={convergence[degreesKey] ?? [degree]}
          least={1}
          onChange={(degrees) => change({ [degreesKey]: String(degrees) === String(degree) ? undefined : degrees })}
        />
      )}
    </div>
  );
}

function ReferenceMenu({ document }: { document: RefinedCase }): ReactElement {
  const { reference = "finer", finer = DEFAULT_FINER, tensor } = document.convergence;
  const isPart = document.study === "hmm";
  const choices = [
    ...[...new Set([2, 4, 8, finer])].map((times) => ({
      value: String(times),
      label: `a mesh ${brief(times)} times finer`,
    })),
    ...((isPart ? document.exact : tensor) || reference === "exact"
      ? [{ value: "exact", label: "the exact answer" }]
      : []),
    ...(isPart || reference === "resolved" ? [{ value: "resolved", label: "a resolved solution" }] : []),
  ];
  const choose = (value: string): void =>
    change(
      value === "exact" || value === "resolved"
        ? { reference: value }
        : { reference: undefined, finer: Number(value) === DEFAULT_FINER ? undefined : Number(value) },
    );
  return (
    <div className="convergence-chips">
      <span>Compare with</span>
      <Menu
        label="Reference"
        choices={choices}
        value={reference === "finer" ? String(finer) : reference}
        onChange={choose}
      />
    </div>
  );
}

/** For a nested material. */
function DepthMenu({ document }: { document: RefinedCase }): ReactElement | null {
  const { depth = 0 } = document.convergence;
  const deepest = depthOf(document);
  if (deepest === 1 && depth === 0) return null;
  const choices = range(Math.max(deepest, depth) + 1).map((value) => ({
    value,
    label: value === 0 ? "all levels" : `level ${value} alone`,
  }));
  return (
    <div className="convergence-chips" title="With one level alone, the others follow the macro mesh.">
      <span>Micro mesh of</span>
      <Menu
        label="Levels to refine"
        choices={choices}
        value={depth}
        onChange={(own) => change({ depth: own || undefined })}
      />
    </div>
  );
}

export function ConvergenceControls({ document }: { document: RefinedCase }): ReactElement {
  const { convergence, study } = document;
  const along = study === "hmm" ? scaleAlong(convergence, "macro") : "micro";
  const turnTo = (scale: Scale): void =>
    change({
      against: scale === "micro" ? "h" : undefined,
      macro: undefined,
      micro: undefined,
      strategies: undefined,
      [scale]: firstFactors(document, scale),
    });
  return (
    <div className="convergence-controls">
      {study === "hmm" && <Segmented label="Mesh to refine" choices={SCALES} value={along} onChange={turnTo} />}
      <ReferenceMenu document={document} />
      <DepthMenu document={document} />
      {along === "macro" && (
        <label
          className="check"
          title="Refine both meshes together, just fast enough for the best order in L², or in H¹"
        >
          <input
            type="checkbox"
            checked={convergence.strategies ?? false}
            onChange={(event) => change({ strategies: event.target.checked || undefined })}
          />
          Optimal strategies
        </label>
      )}
      <div className="convergence-scales">
        {study === "hmm" && <ScaleChips document={document} scale="macro" along={along} />}
        <ScaleChips document={document} scale="micro" along={along} />
      </div>
    </div>
  );
}
