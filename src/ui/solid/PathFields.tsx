import { Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { filled, range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import { physicsOf } from "../../materials/laws.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import type { CellCase } from "../../studies/cell/schema.ts";
import { defaultPath, type TestLeg } from "../../studies/solid/test-path.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { TypedInput } from "../controls/TypedInput.tsx";
import { readNumber } from "../format.ts";
import { setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { curveOf } from "./shown.ts";

type Entry = number | null;

/** Usual tests, each as its legs: the strain along x, across it and in shear, as multiples of the path's amplitude. */
const TESTS: Record<string, Entry[][]> = {
  Tension: [[1, null, null]],
  Compression: [[-1, null, null]],
  Shear: [[null, null, 2]],
  "Confined stretch": [[1, 0, 0]],
  "Equal biaxial tension": [[1, 1, null]],
  "There and back": [
    [1, null, null],
    [0, null, null],
  ],
  "A full cycle": [
    [1, null, null],
    [-1, null, null],
    [1, null, null],
  ],
  "Tension, then shear": [
    [1, null, 0],
    [1, null, 2],
  ],
};

function usualTest(name: string, size: number, amplitude: number): TestLeg[] {
  return TESTS[name].map(([along, across, shear]) => ({
    strain: range(size).map((row) => {
      const entry = row === 0 ? along : row === size - 1 ? shear : row === 1 || across === 0 ? across : null;
      return entry === null ? null : entry * amplitude;
    }),
  }));
}

function withEntry(leg: TestLeg, size: number, row: number, byStrain: boolean, value: number): TestLeg {
  const set = (list: Entry[] | undefined, entry: Entry): Entry[] | undefined => {
    const changed = range(size).map((k) => (k === row ? entry : (list?.[k] ?? null)));
    return changed.some((own) => own !== null) ? changed : undefined;
  };
  return { ...leg, strain: set(leg.strain, byStrain ? value : null), stress: set(leg.stress, byStrain ? null : value) };
}

/** The legs of the test machine's path. Each row of a leg is driven to a strain or to a stress. */
export function TestPathFields({ document }: { document: CellCase }): ReactElement {
  const physics = physicsOf(document);
  const { path: legs = defaultPath(physics.size), finite } = document.test!;
  const curve = useRuns((runs) => curveOf(runs.study.shown?.result));
  const place = ["test", "path"];
  const amplitude = legs.flatMap(({ strain = [] }) => strain.slice(0, 1)).find(Boolean) ?? 0.02;
  const [strainSymbol, stressSymbol] = finite ? ["H", "P"] : ["ε", "σ"];

  function legFields(leg: TestLeg, index: number): ReactElement {
    const isFull = (leg.strain ?? leg.stress)?.length === physics.dimension ** 2;
    const { labels } = solidKinematics(physics, isFull);
    const change = (row: number, byStrain: boolean, value: number, gesture?: string): void =>
      setValue(place, legs.with(index, withEntry(leg, labels.length, row, byStrain, value)), gesture);
    /** To drive a row the other way keeps the end of the leg where it is. */
    const reached = (key: "strain" | "stress", label: string): number => {
      const value = curve?.[key][curve.time.indexOf(index + 1)]?.[curve.order.indexOf(label)] ?? 0;
      return Math.abs(value) < 1e-9 ? 0 : Number(value.toPrecision(3));
    };
    return (
      <div key={index} className="leg" role="group" aria-label={`Leg ${index + 1}`}>
        <div className="leg-rows">
          {labels.map((label, row) => {
            const byStrain = typeof leg.strain?.[row] === "number";
            const symbol = byStrain ? (finite || row < physics.dimension ? strainSymbol : "γ") : stressSymbol;
            return (
              <div key={label}>
                <button
                  type="button"
                  className={byStrain ? "by-strain" : undefined}
                  aria-label={`Leg ${index + 1}, ${label}: driven by ${byStrain ? "strain" : "stress"}`}
                  title={`Drive it by ${byStrain ? "stress" : "strain"} instead`}
                  onClick={() => change(row, !byStrain, reached(byStrain ? "stress" : "strain", label))}
                >
                  {symbol + subscript(label)}
                </button>
                <NumberInput
                  label={`Leg ${index + 1}, ${byStrain ? "strain" : "stress"} ${label}`}
                  value={leg.strain?.[row] ?? leg.stress?.[row] ?? 0}
                  onChange={(value) => change(row, byStrain, value!, `leg ${index} ${row}`)}
                />
              </div>
            );
          })}
        </div>
        <IconButton
          icon={X}
          label={`Remove leg ${index + 1}`}
          disabled={legs.length === 1}
          onClick={() => setValue(place, legs.toSpliced(index, 1))}
        />
      </div>
    );
  }

  return (
    <fieldset className="inset" aria-label="Load path">
      <p className="help">Each leg ends at these values. Click a symbol to drive strain or stress.</p>
      {legs.map(legFields)}
      <div className="button-row">
        <button
          type="button"
          className="quiet"
          onClick={() => setValue(place, [...legs, { stress: filled(physics.size, 0) }])}
        >
          <Plus size={14} /> Add a leg
        </button>
        <Menu
          label="Usual tests"
          prompt="Usual tests…"
          choices={Object.keys(TESTS).map((name) => ({ value: name, label: name }))}
          onChange={(name: string) => setValue(place, usualTest(name, physics.size, Math.abs(amplitude)))}
        />
      </div>
    </fieldset>
  );
}

function readFactors(text: string): { value?: number[]; problem?: string } {
  const numbers = text
    .split(/[;\s]+|,(?=\s|$)/)
    .filter(Boolean)
    .map(readNumber);
  const problem =
    numbers.length === 0 ? "Give at least one load factor." : numbers.find((own) => typeof own === "string");
  return problem
    ? { problem }
    : numbers.length > 200
      ? { problem: "Give at most 200." }
      : { value: numbers as number[] };
}

/** The load factors that a part visits. */
export function FactorFields({ factors = [1] }: { factors?: number[] }): ReactElement {
  const help = "The supports and loads are multiplied by a factor that visits these in turn. Try 1 0, or 1 -1 1.";
  return (
    <div className="field-row load-factors" title={help}>
      <span>Load factors</span>
      <TypedInput
        label="Load factors"
        value={factors.join(" ")}
        text={factors.join(" ")}
        read={(text) => {
          const { value, problem } = readFactors(text);
          return { value: value?.join(" "), problem };
        }}
        onChange={(text) => setValue(["macro", "solid", "path"], text.split(" ").map(Number), "load factors")}
      />
    </div>
  );
}
