import { Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import type { Path } from "../../base/errors.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { phasesWithin } from "../../micro/nested/levels.ts";
import type { Case } from "../../studies/registry.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { GradedInput, GradedRow } from "../controls/GradedInput.tsx";
import type { Choice } from "../controls/Segmented.tsx";
import { setValue } from "../state/case-store.ts";
import { type Plasticity, plasticityOf } from "./edits.ts";

const LAWS: Choice<Plasticity["kind"] | "elastic" | "saturating">[] = [
  { value: "elastic", label: "Stays elastic" },
  { value: "saturating", label: "Elastic, saturating" },
  { value: "linear", label: "Linear hardening" },
  { value: "table", label: "Hardening table" },
  { value: "ramberg-osgood", label: "Ramberg-Osgood" },
];

/** That of Eivazi et al. (2023). */
const SATURATION = 0.06;

const NAMES: Record<string, Record<string, string>> = {
  linear: { yield: "Yield stress σ₀", h: "Hardening h" },
  "ramberg-osgood": { yield: "Reference stress σ₀", n: "Exponent n", alpha: "Factor α" },
};

function HardeningTable({ points, path }: { points: (string | number)[][]; path: Path }): ReactElement {
  const [strain, stress] = points.at(-1)!.map(Number);
  const further = [2 * strain || 0.01, 1.1 * stress || 1].map((value) => Number(value.toPrecision(3)));
  return (
    <div className="hardening-table">
      <span>Plastic strain</span>
      <span>Yield stress</span>
      <IconButton icon={Plus} label="Add a row" onClick={() => setValue(path, [...points, further])} />
      {points.flatMap((point, row) => [
        ...["Plastic strain", "Yield stress"].map((name, column) => (
          <GradedInput
            key={`${row} ${name}`}
            label={`${name}, row ${row + 1}`}
            path={[...path, row, column]}
            value={point[column]}
          />
        )),
        <IconButton
          key={row}
          icon={X}
          label={`Remove row ${row + 1}`}
          disabled={row === 0}
          onClick={() => setValue(path, points.toSpliced(row, 1))}
        />,
      ])}
    </div>
  );
}

function DamageFields({ damage, path }: { damage: Phase["damage"]; path: Path }): ReactElement {
  return (
    <>
      <label className="check" title="Past a critical plastic strain the phase loses its stiffness.">
        <input
          type="checkbox"
          checked={damage !== undefined}
          onChange={({ target }) => setValue(path, target.checked ? { critical: 0.02, alpha: 100 } : undefined)}
        />
        Damage
      </label>
      {damage && <GradedRow label="Critical plastic strain" path={[...path, "critical"]} value={damage.critical} />}
      {damage && (
        <label className="check" title="The law then allows for the size of the element.">
          <input
            type="checkbox"
            checked={damage.energy !== undefined}
            onChange={({ target }) =>
              setValue(path, { ...damage, alpha: damage.alpha || 100, energy: target.checked ? 0.02 : undefined })
            }
          />
          By fracture energy
        </label>
      )}
      {damage?.energy !== undefined ? (
        <GradedRow label="Fracture energy" path={[...path, "energy"]} value={damage.energy} />
      ) : (
        damage && <GradedRow label="Rate of damage α" path={[...path, "alpha"]} value={damage.alpha} />
      )}
    </>
  );
}

function PhaseFields({
  name,
  phase,
  at,
  dimension,
}: {
  name: string;
  phase: Phase;
  at: Path;
  dimension: number;
}): ReactElement {
  const { plasticity, saturation } = phase;
  const path = [...at, "plasticity"];
  const numbers = plasticity as unknown as Record<string, number>;
  const choose = (kind: (typeof LAWS)[number]["value"]): void =>
    setValue(at, {
      ...phase,
      plasticity: kind === "elastic" || kind === "saturating" ? undefined : plasticityOf(kind, phase, dimension),
      saturation: kind === "saturating" ? SATURATION : undefined,
    });
  return (
    <div className="phase-law" role="group" aria-label={`Plasticity of ${name}`}>
      <div className="field-row">
        <b>{name}</b>
        <Menu
          label={`Law of ${name}`}
          choices={phase.stiffness && !plasticity && saturation === undefined ? LAWS.slice(0, 1) : LAWS}
          value={plasticity?.kind ?? (saturation === undefined ? "elastic" : "saturating")}
          onChange={choose}
        />
      </div>
      {saturation !== undefined && (
        <GradedRow label="Saturation strain α₂" path={[...at, "saturation"]} value={saturation} />
      )}
      {plasticity?.kind === "table" && <HardeningTable points={plasticity.points} path={[...path, "points"]} />}
      {Object.entries(NAMES[plasticity?.kind ?? ""] ?? {}).map(([key, label]) => (
        <GradedRow key={key} label={label} path={[...path, key]} value={numbers[key]} />
      ))}
      {plasticity && <DamageFields damage={phase.damage} path={[...at, "damage"]} />}
    </div>
  );
}

/** The law of each solid phase of the cell that is being edited, and of each plain region. */
export function PlasticityFields({ document }: { document: Case }): ReactElement {
  const { micro, phases, dimension } = document;
  const hasPhases = micro.kind !== "formula" && micro.kind !== "random";
  const regions = (document.study === "hmm" && document.materials) || [];
  const solids = [
    ...phasesWithin({ micro, phases }).map(({ phase, at, depth }) => ({
      phase,
      name: `${phase.name || `Phase ${at.at(-1)}`}${depth > 1 ? `, scale ${depth + 1}` : ""}`,
      at,
    })),
    ...regions.flatMap(({ plain, in: names }, k) =>
      plain ? [{ phase: plain, name: `Region ${[names].flat().join(", ")}`, at: ["materials", k, "plain"] }] : [],
    ),
  ].filter(({ phase }) => !phase.void);
  return (
    <fieldset className="inset" aria-label="Plasticity">
      {solids.map((solid) => (
        <PhaseFields key={solid.at.join()} {...solid} dimension={dimension} />
      ))}
      {!hasPhases && <p className="help">A formula stays elastic. Draw the cell to give it phases that yield.</p>}
    </fieldset>
  );
}
