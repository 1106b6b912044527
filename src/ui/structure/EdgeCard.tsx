import { X } from "lucide-react";
import type { ReactElement } from "react";
import { filled, range } from "../../base/arrays.ts";
import { IconButton } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { type ConditionData, conditionOn, type Edge, type HmmDocument, withCondition } from "../edits/structure.ts";
import { edit } from "../state/case-store.ts";

const OPPOSITE: Record<string, string> = { left: "right", right: "left", bottom: "top", top: "bottom" };

function presetsOf(
  { physics, dimension, macro }: HmmDocument,
  names: string[],
): Record<string, ConditionData | undefined> {
  const joined =
    macro.mesh.kind === "box" && names.length === 1 ? { Periodic: { periodic: OPPOSITE[names[0]] } } : undefined;
  if (physics === "conduction")
    return { Insulated: undefined, "Fixed value": { value: 0 }, "Heat flux": { flux: 1 }, ...joined };
  if (dimension === 1) return { Free: undefined, Held: { value: [0] }, Traction: { traction: [0.01] }, ...joined };
  const held = { Held: { value: [0, 0] }, "Hold x": { value: [0, null] }, "Hold y": { value: [null, 0] } };
  return { Free: undefined, ...held, Traction: { traction: [0, -0.01] }, Pressure: { pressure: 0.01 }, ...joined };
}

function presetOf({ value, flux, traction, pressure, periodic }: ConditionData, elastic: boolean): string {
  const free = Array.isArray(value) ? value.indexOf(null) : -1;
  if (value !== undefined) return !elastic ? "Fixed value" : free < 0 ? "Held" : `Hold ${"yx"[free]}`;
  const named = Object.entries({ "Heat flux": flux, Traction: traction, Pressure: pressure, Periodic: periodic });
  return named.find(([, given]) => given !== undefined)?.[0] ?? (elastic ? "Free" : "Insulated");
}

function spoken(names: readonly string[]): string {
  if (names.length > 1) return `${names.length} edges`;
  const [, hole, edge] = /^(?:outline|hole(\d+)):(\d+)$/.exec(names[0]) ?? [];
  return edge ? `Edge ${edge}${hole ? ` of hole ${hole}` : ""}` : `Boundary “${names[0]}”`;
}

interface Props {
  document: HmmDocument;
  edges: readonly Edge[];
  chosen: readonly Edge[];
  /** Which side of the viewport it takes, so as not to hide the edge. */
  side: "left" | "right";
  onClose(): void;
}

/** Sets what holds on the chosen edges. */
export function EdgeCard({ document, edges, chosen, side, onClose }: Props): ReactElement {
  const elastic = document.physics === "elasticity";
  const names = chosen.map(({ name }) => name);
  const condition = conditionOn(document, chosen[0]);
  const presets = presetsOf(document, names);
  const apply = (data: ConditionData | undefined, gesture?: string): void =>
    edit((now) => withCondition(now as HmmDocument, edges, names, data), gesture && `${names} ${gesture}`);

  function scalar(key: "value" | "flux" | "pressure", label: string): ReactElement | false {
    const given = condition[key];
    return (
      given !== undefined && (
        <FormulaInput
          label={label}
          value={[given].flat()[0] ?? ""}
          onChange={(text) => apply({ ...condition, [key]: text }, key)}
        />
      )
    );
  }

  function vector(key: "value" | "traction", label: string): ReactElement[] | false {
    const given = condition[key];
    const entries = Array.isArray(given) ? given : filled(document.dimension, given ?? 0);
    const change = (axis: number, text: string): void =>
      apply({ ...condition, [key]: entries.with(axis, text === "" ? null : text) }, key);
    return (
      given !== undefined &&
      range(entries.length).map((axis) => (
        <FormulaInput
          key={axis}
          label={`${label} along ${"xy"[axis]}`}
          placeholder={key === "value" ? "free" : "0"}
          value={entries[axis] ?? ""}
          onChange={(text) => change(axis, text)}
        />
      ))
    );
  }

  return (
    <fieldset className={`edge-card ${side}`} aria-label="Edge condition">
      <div className="field-row">
        <strong>{spoken(names)}</strong>
        <IconButton icon={X} label="Close the edge card" onClick={onClose} />
      </div>
      <Segmented
        label="Condition"
        choices={Object.keys(presets).map((name) => ({ value: name, label: name }))}
        value={presetOf(condition, elastic)}
        onChange={(preset) => apply(presets[preset])}
      />
      <div className="side-by-side">
        {elastic ? vector("value", "Displacement") : scalar("value", "Value u")}
        {scalar("flux", "Heat flowing in, per length")}
        {vector("traction", "Traction")}
        {scalar("pressure", "Pressure p")}
      </div>
    </fieldset>
  );
}
