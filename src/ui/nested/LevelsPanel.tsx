import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { valueAt } from "../../base/paths.ts";
import { macroDegree } from "../../macro/elements.ts";
import type { FormulaSpec } from "../../micro/medium/medium.ts";
import { depthOf, type FinerLevel, finerLevelsOf } from "../../micro/nested/levels.ts";
import { MAX_DEPTH } from "../../micro/nested/spec.ts";
import { STRATEGIES, type Strategy } from "../../studies/converge/plan.ts";
import { balanced, elementsAcross, withReuse } from "../../studies/hmm/nested/whole-case.ts";
import type { Case } from "../../studies/registry.ts";
import { Menu } from "../controls/buttons.tsx";
import { edit, useCase, withValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { toast, useView } from "../state/view-store.ts";
import "../styles/nested.css";
import { isCollocated, withCollocation, withFinerScale, withoutFinestVariable, withPhaseNested } from "./edits.ts";
import { LevelFields, PhaseRows } from "./LevelFields.tsx";

const NORMS = { L2: "L²", H1: "H¹" };

export function addScale(): void {
  edit((document) => withFinerScale(document, useView.getState().paint));
}

/** The path of a level ends in "phases", its number and "cell", or in "micro", "nested" and its number. */
function withoutLevel(document: Case, { path, made }: FinerLevel): Case {
  if (made) return withPhaseNested(document, path.slice(0, -3), path.at(-2) as number, false);
  const place = path.slice(0, -2);
  return withValue(document, place, withoutFinestVariable(valueAt(document, place) as FormulaSpec, document.dimension));
}

function withDepth(document: Case, depth: number): Case {
  const { micro, dimension } = document;
  const deepest = finerLevelsOf(document).toSorted((a, b) => b.depth - a.depth)[0] as FinerLevel | undefined;
  if (deepest && deepest.depth > depth) return withDepth(withoutLevel(document, deepest), depth);
  if (depth === 1 && micro.kind === "formula") return { ...document, micro: withoutFinestVariable(micro, dimension) };
  if (depthOf(document) === depth) return document;
  const deeper = withFinerScale(document, useView.getState().paint);
  return deeper === document ? document : withDepth(deeper, depth);
}

function balance(norm: Strategy): void {
  const { mesh } = useRuns.getState().study;
  edit((document) => {
    if (document.study !== "hmm" || !mesh) return document;
    const across = elementsAcross(mesh);
    const changed = balanced(document, norm, across, macroDegree(document.macro));
    const counts = [Math.max(...[changed.resolution!].flat()), ...finerLevelsOf(changed).map((own) => own.resolution)];
    toast(`For ${Math.round(across)} elements across the part, ${NORMS[norm]} asks for n = ${counts.join(", ")}.`);
    return changed;
  });
}

/** The levels below the case's own cell. */
export function LevelsPanel(): ReactElement {
  const document = useCase();
  const levels = finerLevelsOf(document);
  const depth = depthOf(document);
  const reused = levels.every(({ reuse }) => reuse) && (document.study !== "hmm" || document.sampling.reuse);
  const counts = range(Math.min(MAX_DEPTH, Math.max(4, depth + 1))).map((index) => ({
    value: index + 1,
    label: `${index + 2} scales, ${index + 1} ${index === 0 ? "level" : "levels"}`,
  }));
  const isLast = ({ path, made }: FinerLevel): boolean =>
    made !== undefined || path.at(-1) === (valueAt(document, path.slice(0, -1)) as unknown[]).length - 1;
  return (
    <section aria-label="Scales">
      <div className="field-row">
        <h2>Scales</h2>
        <Menu
          label="Number of scales"
          choices={counts}
          value={depth}
          onChange={(next) => edit((now) => withDepth(now, next))}
        />
      </div>
      {document.micro.kind !== "formula" && (
        <>
          <PhaseRows made={document} path={[]} depth={1} />
          <p className="help">A ticked phase takes the tensor of its cell, in place of its own number.</p>
        </>
      )}
      {levels.map((level) => (
        <LevelFields
          key={level.path.join()}
          level={level}
          onRemove={isLast(level) ? () => edit((now) => withoutLevel(now, level)) : undefined}
        />
      ))}
      <label
        className="check"
        title="Each cell starts at 0 and holds the slower variables. Otherwise it samples aᵋ at its true place."
      >
        <input
          type="checkbox"
          checked={isCollocated(document)}
          onChange={({ target }) => edit((now) => withCollocation(now, target.checked))}
        />
        Collocate the slower variables
      </label>
      <label
        className="check"
        title="Cells that are equal, or equal up to a factor, share one solve. The result is the same."
      >
        <input
          type="checkbox"
          checked={reused}
          onChange={({ target }) => edit((now) => withReuse(now, target.checked))}
        />
        Solve equal cells once
      </label>
      {document.study === "hmm" && (
        <div className="side-by-side">
          {STRATEGIES.map((norm) => (
            <button
              key={norm}
              type="button"
              title="The fewest elements on each level that keep the order of the macro mesh in this norm"
              onClick={() => balance(norm)}
            >
              Balance for {NORMS[norm]}
            </button>
          ))}
        </div>
      )}
    </section>
  );
}
