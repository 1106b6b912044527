import { X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { filled, range } from "../../base/arrays.ts";
import { methodSchema } from "../../case/method-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import {
  DEFAULTS,
  isWave,
  METHOD_KEYS,
  METHOD_NAMES,
  type Method,
  type MethodKind,
  methodName,
} from "../../micro/methods.ts";
import type { CaseOf } from "../../studies/registry.ts";
import { resonanceKeys } from "../../studies/resonance/schema.ts";
import { seriesColour } from "../colours.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { MethodForm } from "../controls/MethodForm.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { compares, factorOf, withKey } from "../edits/methods.ts";
import { resized } from "../edits/study.ts";
import { setValue } from "../state/case-store.ts";
import { setView } from "../state/view-store.ts";

const KIND_CHOICES = Object.entries(METHOD_NAMES).map(([value, label]) => ({
  value: value as MethodKind,
  label,
}));

const largestSchema = positive
  .min(2)
  .max(1000)
  .meta({ title: "Largest size R", description: "Sizes rise in steps of a quarter, or by factors for Monte Carlo." });
const shareSchema = positive.max(0.99).meta({
  title: "Window L/R",
  description: "The share of the box that is averaged. The rest is a margin against the boundary.",
});
const timeSchema = positive.meta({
  title: "Time T, times the usual",
  description: "Too short leaves truncation error; too long lets the boundary in.",
});

function MethodList({ methods }: { methods: Method[] }): ReactElement {
  const [open, setOpen] = useState<number>();
  const q = compares(methods, "q") ? undefined : methods.find((method) => method.q !== undefined)?.q;

  function remove(index: number): void {
    setView({ estimate: undefined });
    setOpen(undefined);
    setValue(["methods", index], undefined);
  }

  return (
    <>
      <ul className="methods">
        {methods.map((method, index) => (
          <li key={index}>
            <div className="field-row">
              <button
                type="button"
                aria-expanded={open === index}
                disabled={METHOD_KEYS[method.kind].length === 0}
                onClick={() => setOpen(open === index ? undefined : index)}
              >
                <span className="dash" style={{ background: seriesColour(index) }} />
                {methodName(method)}
              </button>
              <IconButton
                icon={X}
                label={`Remove ${methodName(method)}`}
                disabled={methods.length === 1}
                onClick={() => remove(index)}
              />
            </div>
            {open === index && (
              <fieldset className="inset" aria-label={`Settings of method ${index + 1}`}>
                <MethodForm method={method} path={["methods", index]} />
              </fieldset>
            )}
          </li>
        ))}
      </ul>
      <Menu
        label="Add a method"
        prompt="Add a method…"
        choices={KIND_CHOICES}
        onChange={(kind) =>
          setValue(["methods"], [...methods, METHOD_KEYS[kind].includes("q") ? { kind, q } : { kind }])
        }
      />
    </>
  );
}

/** Knobs that turn q, L or T of all methods together. */
function SharedKnobs({ methods }: { methods: Method[] }): ReactElement {
  const windowed = ({ kind }: Method): boolean => !isWave(kind);
  const having = (key: keyof Method): Method | undefined =>
    compares(methods, key)
      ? undefined
      : methods.find((method) => METHOD_KEYS[method.kind].includes(key) && (key !== "L" || windowed(method)));
  const set = (key: keyof Method, value: unknown, include?: typeof windowed): void =>
    setValue(["methods"], withKey(methods, key, value, include), key);
  const [filtered, averaged, timed] = [having("q"), having("L"), having("T")];
  const share = averaged && factorOf(averaged.L, "R", 0.667);
  const multiple = timed && factorOf(timed.T, "T0");
  return (
    <>
      {filtered && (
        <SchemaField
          schema={methodSchema.shape.q}
          path={["q"]}
          value={filtered.q ?? DEFAULTS.q}
          stops={range(10)}
          onChange={(q: number) => set("q", q)}
        />
      )}
      {share && (
        <SchemaField
          schema={shareSchema}
          path={["L"]}
          value={share}
          stops={[0.3, 0.4, 0.5, 0.6, 0.667, 0.75, 0.8, 0.9]}
          onChange={(next: number) => set("L", next === 0.667 ? undefined : `${next}*R`, windowed)}
        />
      )}
      {multiple && (
        <SchemaField
          schema={timeSchema}
          path={["T"]}
          value={multiple}
          stops={[0.125, 0.25, 0.5, 0.7, 1, 1.4, 2, 4, 8]}
          onChange={(next: number) => set("T", next === 1 ? undefined : `${next}*T0`)}
        />
      )}
    </>
  );
}

export function SweepPanel({ document }: { document: CaseOf<"resonance"> }): ReactElement {
  const { methods, sizes, center, dimension, micro } = document;
  return (
    <section aria-label="Sweep">
      <h2>Methods</h2>
      <MethodList methods={methods} />
      <SharedKnobs methods={methods} />
      <SchemaField
        schema={largestSchema}
        path={["sizes"]}
        value={Math.max(...sizes)}
        stops={[4, 6, 8, 12, 16, 20, 24, 32, 48]}
        onChange={(largest: number) => setValue(["sizes"], resized(document, largest), "sizes")}
      />
      <NumbersRow label="Box centre" path={["center"]} value={center ?? filled(dimension, 0)} />
      {micro.kind === "random" && (
        <SchemaField schema={resonanceKeys.samples} path={["samples"]} stops={[1, 5, 10, 20, 50, 100, 200, 400]} />
      )}
      <SchemaField schema={resonanceKeys.split} path={["split"]} />
    </section>
  );
}
