import { Dices, Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { positive } from "../../case/schema-tools.ts";
import { concreteKeys } from "../../studies/concrete/schema.ts";
import { mixOf, SIEVED_MIX } from "../../studies/concrete/settings.ts";
import { type MixKeys, notNegative } from "../../studies/concrete/shared-schema.ts";
import { IconButton } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { snap } from "../format.ts";
import { setValue } from "../state/case-store.ts";
import { Setting } from "./fields.tsx";
import { setSetting, useConcrete } from "./state.ts";

type Sieves = NonNullable<MixKeys["sieves"]>;

const GRADINGS: Choice<"fuller" | "sieves">[] = [
  { value: "fuller", label: "Fuller curve", help: "Sizes follow a power law between two diameters" },
  { value: "sieves", label: "Sieves", help: "Each size with its share of the mass" },
];

const MOST_SIEVES = 40;

/** The list that the user left for a Fuller curve. */
let shelved: Sieves | undefined;

function SieveTable({ sieves }: { sieves: Sieves }): ReactElement {
  const set = (next: Sieves, gesture?: string): void => setSetting("mix", "sieves", next, gesture);
  const coarsest = Math.max(...sieves.map(({ size }) => size));
  return (
    <>
      <table className="sieves">
        <thead>
          <tr>
            <th>Size, mm</th>
            <th>Mass, %</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {sieves.map((sieve, row) => (
            <tr key={row}>
              <td>
                <NumberInput
                  label={`Size of sieve ${row + 1}`}
                  value={sieve.size}
                  refuse={objectionOf(positive)}
                  onChange={(size) => set(sieves.with(row, { ...sieve, size: size! }), `sieve size ${row}`)}
                />
              </td>
              <td>
                <NumberInput
                  label={`Share of sieve ${row + 1}`}
                  value={snap(100 * sieve.share, 1e-9)}
                  refuse={objectionOf(notNegative.max(100))}
                  onChange={(percent) =>
                    set(sieves.with(row, { ...sieve, share: snap(percent! / 100, 1e-11) }), `sieve share ${row}`)
                  }
                />
              </td>
              <td>
                <IconButton
                  icon={X}
                  label={`Remove sieve ${row + 1}`}
                  disabled={sieves.length === 1}
                  onClick={() => set(sieves.toSpliced(row, 1))}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <button
        type="button"
        className="quiet"
        disabled={sieves.length >= MOST_SIEVES}
        onClick={() => set([{ size: coarsest + 2, share: 0.02 }, ...sieves])}
      >
        <Plus size={14} /> Add a sieve
      </button>
    </>
  );
}

export function MixPanel(): ReactElement {
  const document = useConcrete();
  const { sieves } = mixOf(document);
  function chooseGrading(grading: "fuller" | "sieves"): void {
    shelved = sieves ?? shelved;
    setSetting("mix", "sieves", grading === "sieves" ? (shelved ?? SIEVED_MIX.sieves) : undefined);
  }
  return (
    <section aria-label="Mix">
      <div className="button-row">
        <h2>Mix</h2>
        {document.mix && (
          <button type="button" className="quiet" onClick={() => setValue(["mix"], undefined)}>
            Back to the paper's
          </button>
        )}
      </div>
      <Segmented label="Grading" choices={GRADINGS} value={sieves ? "sieves" : "fuller"} onChange={chooseGrading} />
      {sieves ? (
        <>
          <SieveTable sieves={sieves} />
          <Setting group="mix" name="cement" />
          <Setting group="mix" name="aggregateCement" />
          <Setting group="mix" name="aggregateDensity" />
        </>
      ) : (
        <>
          <Setting group="mix" name="da" stops={[5, 6, 7, 8, 9, 10, 12, 14, 16, 20]} />
          <Setting group="mix" name="d0" stops={[2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7]} />
          <Setting group="mix" name="fuller" />
          <Setting group="mix" name="cement" />
          <Setting group="mix" name="waterCement" />
          <Setting group="mix" name="air" />
        </>
      )}
      <div className="field-row seed">
        <SchemaField schema={concreteKeys.seed} path={["seed"]} />
        <IconButton
          icon={Dices}
          label="Pack it anew"
          onClick={() => setValue(["seed"], (document.seed + 1) % 2 ** 31)}
        />
      </div>
    </section>
  );
}
