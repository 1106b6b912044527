import type { ReactElement } from "react";
import { filled } from "../../base/arrays.ts";
import { couplingSchema } from "../../case/method-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import { methodName } from "../../micro/methods.ts";
import type { CaseOf } from "../../studies/registry.ts";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { sizesUpTo } from "../edits/study.ts";
import { setValue } from "../state/case-store.ts";

const largestSchema = positive
  .min(1)
  .max(200)
  .meta({ title: "Largest size R", description: "The sweep runs from one period up to this, in steps of a quarter." });

export function SweepPanel({
  document: { methods, sizes, center, dimension },
}: {
  document: CaseOf<"resonance">;
}): ReactElement {
  return (
    <section aria-label="Sweep">
      <h2>Sweep</h2>
      {couplingSchema.options.map((kind) => {
        const others = methods.filter((method) => method.kind !== kind);
        const chosen = others.length < methods.length;
        return (
          <label key={kind} className="check">
            <input
              type="checkbox"
              checked={chosen}
              disabled={others.length === 0}
              onChange={() => setValue(["methods"], chosen ? others : [...methods, { kind }])}
            />
            {methodName({ kind })}
          </label>
        );
      })}
      <SchemaField
        schema={largestSchema}
        path={["sizes"]}
        value={Math.max(...sizes)}
        stops={[2, 3, 4, 6, 8, 12, 16, 24, 32]}
        onChange={(largest: number) => setValue(["sizes"], sizesUpTo(largest, 0.25), "sizes")}
      />
      <NumbersRow label="Box centre" path={["center"]} value={center ?? filled(dimension, 0)} />
    </section>
  );
}
