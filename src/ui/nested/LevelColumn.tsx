import { type KeyboardEvent, type MouseEvent, type ReactElement, useMemo } from "react";
import { clamp } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import type { LevelView } from "../../studies/hmm/nested/zoom.ts";
import { cssGradient } from "../colours.ts";
import { figure } from "../format.ts";
import { type ColourScale, scaleOf } from "../viewport/layers.ts";
import { LevelPicture } from "./LevelPicture.tsx";
import { TensorEllipse } from "./TensorEllipse.tsx";
import { pickAt } from "./zoom-store.ts";

const ARROWS: Record<string, number[] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** Below this, in periods, a corrector is rounding noise. */
const NOISE = 1e-10;

function Ramp({ scale: { map, range } }: { scale: ColourScale }): ReactElement {
  return (
    <span className="nested-ramp">
      <span>{figure(range[0])}</span>
      <i style={{ background: cssGradient(map) }} />
      <span>{figure(range[1])}</span>
    </span>
  );
}

/** The diagonal, and in the plane the entry beside it. */
function Entries({ view: { tensor }, kinematics }: { view: LevelView; kinematics: Kinematics }): ReactElement {
  const { kind, labels, dimension } = kinematics;
  const shown = labels.slice(0, 3).map((_, i) => [i, i]);
  const entries = dimension === 2 && kind === "conduction" ? [...shown, [0, 1]] : shown;
  return (
    <dl className="nested-entries">
      {entries.map(([i, j]) => (
        <div key={`${i}${j}`}>
          <dt>{(kind === "conduction" ? "k" : "C") + subscript(labels[i] + labels[j])}</dt>
          <dd>{figure(Math.abs(tensor[i][j]) < 1e-12 * tensor[0][0] ? 0 : tensor[i][j], 5)}</dd>
        </div>
      ))}
    </dl>
  );
}

interface Props {
  view: LevelView;
  /** From 0. */
  level: number;
  kinematics: Kinematics;
}

/** One cell of the chain: its coefficient to click in, its corrector, and its tensor. */
export function LevelColumn({ view, level, kinematics }: Props): ReactElement {
  const { name, counts, picked, coefficient, tensor, mean } = view;
  const elastic = kinematics.kind === "elasticity";
  const corrector = useMemo(() => view.corrector.map((value) => (Math.abs(value) < NOISE ? 0 : value)), [view]);
  const [ofCoefficient, ofCorrector] = useMemo(
    () =>
      [coefficient, corrector].map((values, k) => scaleOf({ id: "", label: "", on: "cells", values, signed: k > 0 })),
    [coefficient, corrector],
  );

  function click({ currentTarget, clientX, clientY, detail }: MouseEvent): void {
    const { left, bottom, width, height } = currentTarget.getBoundingClientRect();
    if (detail > 0) pickAt(level, [(clientX - left) / width, (bottom - clientY) / height]);
  }

  function move(event: KeyboardEvent): void {
    const step = ARROWS[event.key];
    if (!step) return;
    event.preventDefault();
    pickAt(
      level,
      picked!.share.map((share, axis) => clamp(share + step[axis] / (counts?.[axis] ?? 16), 0.001, 0.999)),
    );
  }

  const picture = <LevelPicture view={view} values={coefficient} scale={ofCoefficient} meshed />;
  return (
    <li className="nested-level" aria-label={`Level ${level + 1}`}>
      <h3 title={name}>
        Level {level + 1}{" "}
        <span>{[level > 0 && name.replace("The cell ", "cell "), counts?.join(" × ")].filter(Boolean).join(", ")}</span>
      </h3>
      <figure className="nested-coefficient">
        {picked ? (
          <button
            type="button"
            aria-label={`Coefficient of level ${level + 1}. Click an element, or use the arrow keys, to open its cell`}
            onClick={click}
            onKeyDown={move}
          >
            {picture}
            <b style={{ left: `${100 * picked.share[0]}%`, bottom: `${100 * picked.share[1]}%` }} />
          </button>
        ) : (
          picture
        )}
        <figcaption>
          {elastic ? "Mean normal stiffness" : "Coefficient, tr a / d"} <Ramp scale={ofCoefficient} />
        </figcaption>
      </figure>
      <figure className="nested-corrector">
        <LevelPicture view={view} values={corrector} scale={ofCorrector} />
        <figcaption>
          {elastic ? "Corrector |χ|" : "Corrector χ"}
          {corrector.some(Boolean) ? <Ramp scale={ofCorrector} /> : " = 0"}
        </figcaption>
      </figure>
      <div className="nested-tensor">
        {kinematics.dimension > 1 && <TensorEllipse tensor={tensor} mean={mean} elastic={elastic} />}
        <Entries view={view} kinematics={kinematics} />
      </div>
    </li>
  );
}
