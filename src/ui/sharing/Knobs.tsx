import { type ReactElement, useId, useMemo, useState } from "react";
import { range } from "../../base/arrays.ts";
import { pathOf } from "../../base/paths.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { MethodKind } from "../../micro/methods.ts";
import { spelledOut } from "../../studies/concrete/completed.ts";
import type { Case, CaseOf } from "../../studies/registry.ts";
import { labelOf } from "../../studies/vary/labels.ts";
import { type CaseNumber, grainOf, numbersOf, sweptNumbers, withNumbers } from "../../studies/vary/numbers.ts";
import { Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { withSamplingKind } from "../edits/methods.ts";
import { roundStep, snap } from "../format.ts";
import { edit, guardEdits, useCase, withValue } from "../state/case-store.ts";
import { canDraw } from "../state/embedding.ts";
import { chooseDimension, choosePhysics } from "../state/shelf.ts";
import { showProblem, toast } from "../state/view-store.ts";
import { firstRange } from "../vary/choices.ts";
import { type ChoiceKnob, choiceKnobs } from "./knobs.ts";

const SLIDER_STEPS = 40;
/** More choices than this go in a menu. */
const SIDE_BY_SIDE = 3;

let turning = false;

guardEdits(() => {
  if (!turning && !canDraw) toast("That cannot be changed here. Open the case in the lab to change it.");
  return turning || canDraw;
});

function turn(change: () => void): void {
  turning = true;
  try {
    change();
  } catch (error) {
    showProblem("This change cannot be made", error);
  } finally {
    turning = false;
  }
}

/** Round values over the range that a sweep would take, and the author's own. */
function stopsOf(document: Case, path: string, numbers: CaseNumber[]): number[] {
  const { from = 0, to = 1, scale } = firstRange(document, path);
  const grain = grainOf(numbers);
  const stops = range(SLIDER_STEPS + 1).map((step) => {
    const share = step / SLIDER_STEPS;
    const value =
      scale === "log"
        ? Number((from * (to / from) ** share).toPrecision(2))
        : snap(from + share * (to - from), roundStep(Math.abs(to - from) / SLIDER_STEPS || 1));
    return grain ? snap(value, grain) : value;
  });
  const allowed = [...stops, numbers[0].value ?? from].filter((value) => numbers[0].schema.safeParse(value).success);
  return [...new Set(allowed)].toSorted((a, b) => a - b);
}

function NumberKnob({ document, path }: { document: Case; path: string }): ReactElement {
  const id = useId();
  const numbers = sweptNumbers(document, { path });
  const [stops] = useState(() => stopsOf(document, path, numbers));
  const [{ value, schema }] = numbers;
  const label = labelOf(document, numbers[0], pathOf(path));
  const set = (next: number | undefined): void =>
    turn(() => next === undefined || edit((before) => withNumbers(spelledOut(before), numbers, next), path));
  const gaps = stops.map((stop) => Math.abs(stop - (value ?? 0)));
  return (
    <div className="field">
      <div className="field-row">
        <label htmlFor={id}>{label}</label>
        <NumberInput
          id={id}
          label={label}
          value={value}
          onChange={set}
          refuse={objectionOf(schema)}
          placeholder={value === undefined ? "auto" : undefined}
        />
      </div>
      <input
        type="range"
        aria-label={`${label}, slider`}
        aria-valuetext={String(value ?? "auto")}
        min={0}
        max={stops.length - 1}
        value={gaps.indexOf(Math.min(...gaps))}
        onChange={(event) => set(stops[Number(event.target.value)])}
      />
    </div>
  );
}

/** The choices that change more than their own entry. */
const SWITCHES: Record<string, (value: unknown) => void> = {
  physics: (value) => choosePhysics(value as PhysicsKind),
  dimension: (value) => chooseDimension(value as 1 | 2 | 3),
  "sampling.method.kind": (value) => edit((before) => withSamplingKind(before as CaseOf<"hmm">, value as MethodKind)),
};

function Choice({ path, label, options, value }: ChoiceKnob): ReactElement {
  const change = SWITCHES[path.join(".")] ?? ((next) => edit((before) => withValue(spelledOut(before), path, next)));
  const set = (next: unknown): void => turn(() => change(next));
  if (!options)
    return (
      <label className="check">
        <input type="checkbox" checked={Boolean(value)} onChange={(event) => set(event.target.checked)} />
        {label}
      </label>
    );
  const props = { label, choices: options, value: value as string | undefined, onChange: set };
  return (
    <div className="field">
      <span>{label}</span>
      {options.length > SIDE_BY_SIDE ? (
        <Menu {...props} prompt={value === undefined ? "auto" : undefined} />
      ) : (
        <Segmented {...props} />
      )}
    </div>
  );
}

/** The controls that the author of an embed has chosen. One that the case does not have now is left out. */
export function Knobs({ paths }: { paths: readonly string[] }): ReactElement {
  const given = useCase();
  const document = useMemo(() => spelledOut(given), [given]);
  const choices = useMemo(() => choiceKnobs(document), [document]);
  return (
    <div className="knobs" role="group" aria-label="Controls">
      {[...new Set(paths)].map((path) => {
        const choice = choices.find((own) => own.path.join(".") === path);
        if (choice) return <Choice key={path} {...choice} />;
        return (
          numbersOf(document, pathOf(path)).length > 0 && <NumberKnob key={path} document={document} path={path} />
        );
      })}
    </div>
  );
}
