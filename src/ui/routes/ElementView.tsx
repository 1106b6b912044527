import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { extent } from "../../base/arrays.ts";
import { counted } from "../../base/text.ts";
import { applyMatrix, inner } from "../../linalg/dense.ts";
import type { Physics } from "../../materials/laws.ts";
import type { ElementResponse } from "../../studies/hmm/routes/element-response.ts";
import { Menu } from "../controls/buttons.tsx";
import { figure as written } from "../format.ts";
import { Figures } from "../results/StudyCards.tsx";
import { colouringOf, fieldsOf, mediumColouring, usualPeak } from "./element-colours.ts";
import { figureOf } from "./element-figure.ts";
import { type Pose, presetsOf, surfacePoints } from "./element-pose.ts";
import { ElementStage } from "./ElementStage.tsx";
import { Loupe } from "./Loupe.tsx";

const GLIDE_MS = 380;
/** The length of the greatest force's arrow in the opening pose, as a share of the element. */
const ARROW = 0.07;
/** Windows that are drawn smaller than this share of the element get a second, closer look. */
const SMALL_WINDOW = 0.22;

/** A pose that can be set at once, or glided to. */
function usePose(opening: Pose): { pose: Pose; gliding: boolean; set(pose: Pose): void; glide(pose: Pose): void } {
  const [state, setState] = useState({ pose: opening, gliding: false });
  const frame = useRef(0);
  useEffect(() => () => cancelAnimationFrame(frame.current), []);
  function set(pose: Pose): void {
    cancelAnimationFrame(frame.current);
    setState({ pose, gliding: false });
  }
  function glide(to: Pose): void {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return set(to);
    const from = state.pose.moves;
    let start: number | undefined;
    const step = (now: number): void => {
      const share = (now - (start ??= now)) / GLIDE_MS;
      if (share >= 1) return set(to);
      const eased = share * share * (3 - 2 * share);
      setState({ pose: { ...to, moves: from.map((move, at) => move + eased * (to.moves[at] - move)) }, gliding: true });
      frame.current = requestAnimationFrame(step);
    };
    cancelAnimationFrame(frame.current);
    frame.current = requestAnimationFrame(step);
  }
  return { ...state, set, glide };
}

function captionOf(elastic: boolean, pose: Pose, strained: boolean, length: number): string {
  if (!strained && pose.moves.every((move) => move === 0)) return "At rest, the windows show their medium.";
  if (!strained)
    return elastic
      ? "A rigid motion strains nothing, so there is no stress and no force."
      : "With all nodes equally warm, no heat flows.";
  if (!elastic) return "The heat that each node must be fed is K d, where K is the element matrix.";
  return pose.unit === length
    ? "The arrows are the forces K d that hold the nodes there. K is the element matrix."
    : `The element's own solution without its rigid motion, drawn ${written(length / pose.unit, 3)} times as large.`;
}

/** An element whose nodes can be dragged, with the response of its windows. */
export function ElementView({ response, physics }: { response: ElementResponse; physics: Physics }): ReactElement {
  const { components: m, dimension } = physics;
  const elastic = physics.kind === "elasticity";
  const { figure, presets, usual, medium } = useMemo(() => {
    const own = figureOf(response);
    const offered = presetsOf(own, physics, response.element.values);
    const { moves } = offered[0].pose;
    const forces = applyMatrix(response.matrix, moves);
    const [intensity] = fieldsOf(own, physics, { moves, unit: 1 });
    return {
      figure: own,
      presets: offered,
      medium: mediumColouring(own, physics),
      usual: {
        peak: usualPeak(intensity.values),
        force: Math.max(...forces.map(Math.abs)),
        work: inner(forces, moves),
      },
    };
  }, [response, physics]);
  const { pose, gliding, set, glide } = usePose(presets[0].pose);
  const [active, setActive] = useState(Math.floor(presets[0].pose.moves.findIndex(Boolean) / m));
  // In 1D the flux is the same all through a window.
  const [fieldId, setFieldId] = useState(dimension === 1 && !elastic ? "solution" : "intensity");

  const { moves, unit } = pose;
  const pulls = applyMatrix(response.matrix, moves).map((force) => (Math.abs(force) < 1e-9 * usual.force ? 0 : force));
  const strained = inner(pulls, moves) > 1e-12 * usual.work;
  const fields = useMemo(() => fieldsOf(figure, physics, pose), [figure, physics, pose]);
  const points = useMemo(() => surfacePoints(figure, physics, moves), [figure, physics, moves]);
  const colouring = useMemo(() => {
    const field = fields.find(({ id }) => id === fieldId)!;
    return strained ? colouringOf(field, usual.peak * pose.unit, pose) : medium;
  }, [fields, fieldId, strained, usual, pose, medium]);

  const ofActive = (values: number[]): string =>
    values
      .slice(active * m, (active + 1) * m)
      .map((value) => written(value * unit))
      .join(", ");
  const small = figure.period * Math.max(...response.windows[0].size) < SMALL_WINDOW;
  const longest = Math.max(usual.force, Math.max(...pulls.map(Math.abs)) / 1.5);
  return (
    <div className="element-view">
      <ElementStage
        figure={figure}
        physics={physics}
        moves={moves}
        points={points}
        forces={pulls.map((force) => (ARROW * force) / longest)}
        colouring={colouring}
        active={active}
        onActive={setActive}
        onMoves={(next) => set({ moves: next, unit })}
      />
      <div className="element-notes">
        <p>
          <strong>{elastic ? "Drag a node." : "Drag a node up to warm it."}</strong> Each Gauss point has a window, much
          magnified here{dimension === 3 && " and cut in half"}. It was solved once for each of the{" "}
          {counted(moves.length, elastic ? "unit displacement" : "unit temperature")} of the nodes. Those solutions are
          the columns of the transfer matrix T, and the picture is their sum T d.
        </p>
        {small && <Loupe figure={figure} points={points} colouring={colouring} node={active} />}
        <div className="poses" role="group" aria-label="Poses">
          {presets.map(({ name, pose: own }) => (
            <button key={name} type="button" aria-pressed={own === pose} onClick={() => glide(own)}>
              {name}
            </button>
          ))}
        </div>
        <div className="field-row">
          <span>Colour by</span>
          <Menu
            label="Field in the windows"
            choices={fields.map(({ id, label }) => ({ value: id, label }))}
            value={fieldId}
            onChange={setFieldId}
          />
        </div>
        <div aria-live={gliding ? "off" : "polite"}>
          <Figures
            rows={[
              [`${elastic ? "u" : "Temperature"} at node ${active + 1}`, ofActive(moves)],
              [elastic ? "Its force" : "Heat into it", ofActive(pulls)],
              ["Energy ½ dᵀK d", written(strained ? (unit * unit * inner(pulls, moves)) / 2 : 0)],
              [
                `Greatest ${fields[0].label.replace("Flux", "flux")}`,
                written(strained ? extent(fields[0].values)[1] : 0),
              ],
            ]}
          />
        </div>
        <p className="moral">{captionOf(elastic, pose, strained, figure.length)}</p>
        <p className="help" id="element-keys">
          Tab picks a node, the arrow keys move it, and Home puts it back.
          {elastic && dimension === 3 && " For depth, drag with Shift, or press Page Up and Page Down."}
          {response.coarsened &&
            ` To follow the pointer, these windows have only ${response.coarsened} elements a side.`}
        </p>
      </div>
    </div>
  );
}
