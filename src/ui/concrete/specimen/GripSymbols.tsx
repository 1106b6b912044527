import type { ReactElement } from "react";
import { brief } from "../../../base/text.ts";
import type { Grip } from "../../../studies/concrete/shared-schema.ts";
import type { Edge } from "../../edits/structure.ts";
import type { Camera } from "../../viewport/camera.ts";
import { type GripMark, senseOf, spreadersOf } from "../hexahedra-bodies.ts";
import { marksOf } from "./grips.ts";

/** In pixels. */
const ARROW = 30;
const GAP = 4;
/** Keeps an arrow on top of the specimen, and its label, below the caption. */
export const HEADROOM = 44;

const travelOf = ({ move }: GripMark): number => Math.hypot(move[0] ?? 0, move[1] ?? 0);

/** How far a symbol stands out from the outline, in pixels. */
const reachOf = (mark: GripMark): number => (travelOf(mark) === 0 ? 20 : senseOf(mark) ? ARROW + GAP : 16);

/** On the screen, so many pixels beyond a mark's symbol. */
function beyond(camera: Camera, mark: GripMark, pixels: number): number[] {
  const [left, top] = camera.toScreen(mark.at);
  const away = reachOf(mark) + pixels;
  return [left + away * mark.out[0], top - away * mark.out[1]];
}

/** A triangle for a support, on a line if it slides; an arrow for a load. */
function Mark({ camera, mark, handle }: { camera: Camera; mark: GripMark; handle: boolean }): ReactElement {
  const { at, out, move } = mark;
  const [moves, sense] = [travelOf(mark) > 0, senseOf(mark)];
  const heading = moves ? Math.atan2(-(move[1] ?? 0), move[0] ?? 0) : Math.atan2(-out[1], out[0]);
  const tail = [-ARROW - GAP, -ARROW / 2, GAP][sense + 1];
  const lift = moves && !sense ? `${9 * out[0]} ${-9 * out[1]}` : "0 0";
  return (
    <g transform={`translate(${camera.toScreen(at)})`}>
      <path
        className={moves ? "load" : "support"}
        transform={`translate(${lift}) rotate(${(180 * heading) / Math.PI})`}
        d={moves ? `M${tail},0h${ARROW}m-7,-5l7,5l-7,5` : `M0,0L15,-9v18Z${move.includes(null) ? "M20,-10v20" : ""}`}
      />
      {handle && <circle className="handle" r={5} />}
    </g>
  );
}

/** The travel of some marks. It stands beyond their middle; beside the specimen, where room is short, over the arrow. */
function Travel({ camera, marks }: { camera: Camera; marks: GripMark[] }): ReactElement | null {
  const travel = travelOf(marks[0]);
  if (travel === 0) return null;
  const [first, last] = [marks[0], marks.at(-1)!].map((mark) => {
    if (Math.abs(mark.out[1]) > 0.7) return beyond(camera, mark, 14);
    const [left, top] = beyond(camera, mark, 24 - reachOf(mark));
    return [left, top - (senseOf(mark) ? 14 : 26)];
  });
  return (
    <text className="tag load" x={(first[0] + last[0]) / 2} y={(first[1] + last[1]) / 2}>
      {brief(travel)}
    </text>
  );
}

/** A bar over the grips that share their load, with a hinge in its middle. */
function Spreader({ camera, marks }: { camera: Camera; marks: GripMark[] }): ReactElement {
  const rests = marks.map((mark) => beyond(camera, mark, 0));
  const [x, y] = [0, 1].map((axis) => (rests[(rests.length - 1) >> 1][axis] + rests[rests.length >> 1][axis]) / 2);
  return (
    <g>
      <g className={`spreader ${travelOf(marks[0]) > 0 ? "load" : "support"}`}>
        <path d={`M${rests.join("L")}`} />
        <circle cx={x} cy={y} r={4} />
      </g>
      <Travel camera={camera} marks={marks} />
    </g>
  );
}

interface Props {
  camera: Camera;
  grips: readonly Grip[];
  edges: readonly Edge[];
}

export function GripSymbols({ camera, grips, edges }: Props): ReactElement {
  const byGrip = grips.map((grip) => marksOf(grip, edges));
  const spreaders = spreadersOf(byGrip.flat());
  const spread = spreaders.flat();
  return (
    <>
      {byGrip.map((marks, index) => {
        const middle = marks.at(marks.length >> 1);
        return (
          <g key={index}>
            {marks.map((mark, at) => (
              <Mark key={at} camera={camera} mark={mark} handle={grips[index].at !== undefined} />
            ))}
            {middle && !spread.includes(middle) && <Travel camera={camera} marks={[middle]} />}
          </g>
        );
      })}
      {spreaders.map((marks, index) => (
        <Spreader key={index} camera={camera} marks={marks} />
      ))}
    </>
  );
}
