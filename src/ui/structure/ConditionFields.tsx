import type { ReactElement } from "react";
import { filled, range } from "../../base/arrays.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { type ConditionData, conditionOn, type Edge, type HmmDocument, withCondition } from "../edits/structure.ts";
import { edit } from "../state/case-store.ts";

const OPPOSITE: Record<string, string> = {
  left: "right",
  right: "left",
  bottom: "top",
  top: "bottom",
  back: "front",
  front: "back",
};

function presetsOf(
  { physics, dimension, macro }: HmmDocument,
  names: string[],
): Record<string, ConditionData | undefined> {
  const joined =
    macro.mesh.kind === "box" && names.length === 1 ? { Periodic: { periodic: OPPOSITE[names[0]] } } : undefined;
  const { transfer = 1, ambient = 0 } = macro.boundary.find((other) => other.transfer !== undefined) ?? {};
  const robin = { transfer, ambient };
  if (isFlow({ physics })) return { Closed: undefined, Pressure: { value: 0 }, Inflow: { flux: 0.01 }, ...joined };
  if (physics === "conduction")
    return { Insulated: undefined, "Fixed value": { value: 0 }, "Heat flux": { flux: 1 }, Robin: robin, ...joined };
  if (dimension === 1) return { Free: undefined, Held: { value: [0] }, Traction: { traction: [0.01] }, ...joined };
  const held = range(dimension).map((axis) => [
    `Hold ${"xyz"[axis]}`,
    { value: filled<number | null>(dimension, null).with(axis, 0) },
  ]);
  const loads = { Traction: { traction: filled(dimension, 0).with(1, -0.01) }, Pressure: { pressure: 0.01 } };
  return { Free: undefined, Held: { value: filled(dimension, 0) }, ...Object.fromEntries(held), ...loads, ...joined };
}

export function presetOf(
  { value, flux, transfer, traction, pressure, periodic }: ConditionData,
  physics: PhysicsKind,
): string {
  if (isFlow({ physics }))
    return value !== undefined ? "Pressure" : flux !== undefined ? "Inflow" : periodic ? "Periodic" : "Closed";
  const elastic = physics === "elasticity";
  const axes = [value].flat().flatMap((part, axis) => (part === null ? [] : "xyz"[axis]));
  if (value !== undefined)
    return !elastic ? "Fixed value" : [value].flat().includes(null) ? `Hold ${axes.join(", ")}` : "Held";
  const named = Object.entries({
    Robin: transfer,
    "Heat flux": flux,
    Traction: traction,
    Pressure: pressure,
    Periodic: periodic,
  });
  return named.find(([, given]) => given !== undefined)?.[0] ?? (elastic ? "Free" : "Insulated");
}

export function spoken(names: readonly string[], dimension: number): string {
  const noun = dimension === 3 ? "Face" : "Edge";
  if (names.length > 1) return `${names.length} ${noun.toLowerCase()}s`;
  const [, shape, edge] = /^(.*):(\d+|front|back)$/.exec(names[0]) ?? [];
  return edge ? `${noun} ${edge} of “${shape}”` : `Boundary “${names[0]}”`;
}

interface Props {
  document: HmmDocument;
  edges: readonly Edge[];
  chosen: readonly Edge[];
}

/** Sets what holds on the chosen edges. */
export function ConditionFields({ document, edges, chosen }: Props): ReactElement {
  const elastic = document.physics === "elasticity";
  const flows = isFlow(document);
  const names = chosen.map(({ name }) => name);
  const condition = conditionOn(document, chosen[0]);
  const presets = presetsOf(document, names);
  const robin = condition.transfer !== undefined;
  const per = document.dimension === 3 || document.macro.thickness !== undefined ? "area" : "length";
  const apply = (data: ConditionData | undefined, gesture?: string): void =>
    edit((now) => withCondition(now as HmmDocument, edges, names, data), gesture && `${names} ${gesture}`);

  function scalar(key: "value" | "flux" | "transfer" | "pressure", label: string): ReactElement | false {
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

  /** Of a Robin condition, in which an empty field is 0. */
  function optional(key: "ambient" | "flux", label: string): ReactElement {
    return (
      <FormulaInput
        label={label}
        placeholder="0"
        value={condition[key] ?? ""}
        onChange={(text) => apply({ ...condition, [key]: text === "" ? undefined : text }, key)}
      />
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
          label={`${label} along ${"xyz"[axis]}`}
          placeholder={key === "value" ? "free" : "0"}
          value={entries[axis] ?? ""}
          onChange={(text) => change(axis, text)}
        />
      ))
    );
  }

  return (
    <>
      <Segmented
        label="Condition"
        choices={Object.keys(presets).map((name) => ({ value: name, label: name }))}
        value={presetOf(condition, document.physics)}
        onChange={(preset) => apply(presets[preset])}
      />
      <div className="side-by-side">
        {elastic ? vector("value", "Displacement") : scalar("value", flows ? "Pressure p" : "Value u")}
        {scalar("transfer", "Coefficient α")}
        {robin && optional("ambient", "Ambient value")}
        {robin
          ? optional("flux", "Extra flux q")
          : scalar("flux", `${flows ? "Fluid" : "Heat"} flowing in, per ${per}`)}
        {vector("traction", "Traction")}
        {scalar("pressure", "Pressure p")}
      </div>
      {robin && <p className="help">The heat flowing in, per {per}, is q + α (ambient − u).</p>}
    </>
  );
}
