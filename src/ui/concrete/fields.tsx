// Controls for the settings of concrete. Their titles and help come from studies/concrete/labels.ts.
import { type ReactElement, useId } from "react";
import type * as z from "zod";
import type { InputError } from "../../base/errors.ts";
import { validate } from "../../case/schema-tools.ts";
import { SECTIONS } from "../../studies/concrete/schema.ts";
import { mixSchema } from "../../studies/concrete/shared-schema.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import { TypedInput } from "../controls/TypedInput.tsx";
import { readNumber } from "../format.ts";
import { useFault } from "../state/run-store.ts";
import { type Group, groupOf, setSetting, useConcrete } from "./state.ts";

interface Place {
  group: Group;
  name: string;
}

export function schemaAt({ group, name }: Place): z.ZodType {
  return ((group === "mix" ? mixSchema : SECTIONS[group]).shape as Record<string, z.ZodType>)[name];
}

/** A number, a switch or a choice. */
export function Setting({
  stops,
  menu,
  ...place
}: Place & { stops?: readonly number[]; menu?: boolean }): ReactElement {
  const { group, name } = place;
  return (
    <SchemaField
      schema={schemaAt(place)}
      path={[group, name]}
      value={groupOf(useConcrete(), group)[name]}
      onChange={(value) => setSetting(group, name, value, `${group}.${name}`)}
      stops={stops}
      menu={menu}
    />
  );
}

/** A list of numbers in one box. With a `placeholder` it may be left empty. */
export function ListSetting({ placeholder, ...place }: Place & { placeholder?: string }): ReactElement {
  const { group, name } = place;
  const id = useId();
  const schema = schemaAt(place);
  const { title = name, description } = schema.meta() ?? {};
  const value = groupOf(useConcrete(), group)[name] as number[] | undefined;
  function read(text: string): { value?: number[]; problem?: string } {
    const entries = text.split(/[,;\s]+/).filter(Boolean);
    if (entries.length === 0 && placeholder !== undefined) return {};
    const numbers = entries.map(readNumber);
    const problem = numbers.find((entry) => typeof entry === "string");
    try {
      return problem ? { problem } : { value: validate(schema, numbers) as number[] };
    } catch (error) {
      return { problem: (error as InputError).reason };
    }
  }
  return (
    <div className="field-row number-list" title={description}>
      <label htmlFor={id}>{title}</label>
      <TypedInput
        id={id}
        label={title}
        value={value}
        text={value?.join(", ") ?? ""}
        read={read}
        placeholder={placeholder}
        faulty={useFault([group, name]) !== undefined}
        onChange={(next) => setSetting(group, name, next, `${group}.${name}`)}
      />
    </div>
  );
}

/** A list of names, as a box to tick for each. The last cannot be unticked if the list needs one. */
export function TickSetting({ choices, ...place }: Place & { choices: Record<string, string> }): ReactElement {
  const { group, name } = place;
  const schema = schemaAt(place);
  const ticked = groupOf(useConcrete(), group)[name] as string[];
  return (
    <div className="ticks" role="group" aria-label={schema.meta()?.title}>
      {Object.entries(choices).map(([choice, label]) => {
        const toggled = Object.keys(choices).filter((own) => ticked.includes(own) !== (own === choice));
        return (
          <label key={choice} className="check">
            <input
              type="checkbox"
              checked={ticked.includes(choice)}
              disabled={!schema.safeParse(toggled).success}
              onChange={() => setSetting(group, name, toggled)}
            />
            {label}
          </label>
        );
      })}
    </div>
  );
}
