import type { ReactElement } from "react";
import type { Grip } from "../../../studies/concrete/shared-schema.ts";
import { NumberInput } from "../../controls/NumberInput.tsx";
import type { SpecimenPlace } from "../experiment-views.ts";
import { useConcrete } from "../state.ts";
import { editSpecimen, MOST_GRIPS } from "./edits.ts";
import { withSidesMoved } from "./spreaders.ts";
import { specimenOf } from "./stand-in.ts";

const FREE: Grip["move"] = [null, null];

interface MoveProps {
  /** Of the grip, for the names of the boxes. */
  name: string;
  move: Grip["move"];
  onChange(move: Grip["move"], axis: number): void;
}

export function MoveRow({ name, move, onChange }: MoveProps): ReactElement {
  return (
    <div className="field-row" title="The displacement at the end of the run. 0 holds, and an empty box leaves free.">
      <span>Moves x, y, mm</span>
      {move.map((value, axis) => (
        <NumberInput
          key={axis}
          label={`${name} moves along ${"xy"[axis]}`}
          value={value ?? undefined}
          placeholder="free"
          onChange={(next) => onChange(move.with(axis, next ?? null), axis)}
        />
      ))}
    </div>
  );
}

/** The grip on the sides that are selected in the sketch. */
export function SideGripFields({ place, sides }: { place: SpecimenPlace; sides: readonly string[] }): ReactElement {
  const { grips } = specimenOf(useConcrete(), place);
  const move = grips.find(({ on }) => on === sides[0])?.move ?? FREE;
  function set(next: Grip["move"], gesture?: string): void {
    editSpecimen(place, () => ({ grips: withSidesMoved(grips, sides, next).slice(0, MOST_GRIPS) }), gesture);
  }
  return (
    <>
      <MoveRow name="The side" move={move} onChange={(next, axis) => set(next, `${sides} ${axis}`)} />
      <div className="button-row">
        <button type="button" className="quiet" onClick={() => set([0, 0])}>
          Clamp it
        </button>
        <button type="button" className="quiet" onClick={() => set(FREE)}>
          Leave it free
        </button>
      </div>
    </>
  );
}
