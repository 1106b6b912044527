// Single nodes that are held, so that a part on rollers, or under loads that balance, cannot drift.
import { Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { MAX_PINS, type PinKeys } from "../../studies/hmm/fracture/schema.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { setValue } from "../state/case-store.ts";
import { useFault } from "../state/run-store.ts";
import type { Camera } from "../viewport/camera.ts";
import { nextPin } from "./edits.ts";

const PATH = ["macro", "fracture", "pins"];
const DIRECTIONS: { value: PinKeys["along"]; label: string }[] = [
  { value: "x", label: "along x" },
  { value: "y", label: "along y" },
  { value: "xy", label: "both" },
];

function PinRow({ pins, index }: { pins: readonly PinKeys[]; index: number }): ReactElement {
  const { at, along } = pins[index];
  const [path, name] = [[...PATH, index], `pin ${index + 1}`];
  const faulty = useFault(path) !== undefined;
  return (
    <div className="pin-row">
      {["x", "y"].map((symbol, axis) => (
        <NumberInput
          key={symbol}
          label={`${symbol} of ${name}`}
          value={at[axis]}
          faulty={faulty}
          onChange={(next) => setValue([...path, "at", axis], next, `${symbol} of ${name}`)}
        />
      ))}
      <Menu
        label={`What ${name} holds`}
        choices={DIRECTIONS}
        value={along}
        onChange={(next) => setValue([...path, "along"], next)}
      />
      <IconButton
        icon={X}
        label={`Remove ${name}`}
        onClick={() => setValue(PATH, pins.length > 1 ? pins.toSpliced(index, 1) : undefined)}
      />
    </div>
  );
}

export function PinFields({ document }: { document: HmmDocument }): ReactElement {
  const { pins = [] } = document.macro.fracture ?? {};
  return (
    <section aria-label="Pins">
      <h2>Pins</h2>
      <p className="help">A pin holds the node of the boundary nearest to (x, y), so that the part cannot drift.</p>
      {pins.map((_, index) => (
        <PinRow key={index} pins={pins} index={index} />
      ))}
      <button
        type="button"
        className="quiet"
        disabled={pins.length >= MAX_PINS}
        onClick={() => setValue(PATH, [...pins, nextPin(document)])}
      >
        <Plus size={14} /> Add a pin
      </button>
    </section>
  );
}

/** A wedge for each direction that is held, with its tip at the pin. */
const WEDGES = { x: "l-13 -7v14z", y: "l-7 13h14z" };

export function PinMarks({ camera, document }: { camera: Camera; document: HmmDocument }): ReactElement {
  const wedges = (document.macro.fracture?.pins ?? []).flatMap(({ at, along }) =>
    Array.from(along, (axis) => `M${camera.toScreen(at).join(" ")}${WEDGES[axis as "x" | "y"]}`),
  );
  return <path className="pin-marks" d={wedges.join("")} />;
}
