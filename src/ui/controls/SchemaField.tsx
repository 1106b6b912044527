import { type ReactElement, useId } from "react";
import * as z from "zod";
import { formatPath, type InputError, type Path } from "../../base/errors.ts";
import { validate } from "../../case/schema-tools.ts";
import { setValue, useCaseStore, valueAt } from "../state/case-store.ts";
import { useFault } from "../state/run-store.ts";
import { Menu } from "./buttons.tsx";
import { GradedInput } from "./GradedInput.tsx";
import { NumberInput } from "./NumberInput.tsx";
import { Segmented } from "./Segmented.tsx";
import { steady } from "./steady.tsx";

interface Meta {
  title?: string;
  description?: string;
  labels?: Record<string, string>;
}

interface Props {
  schema: z.ZodType;
  path: Path;
  /** The values that a slider offers; any other can still be typed. */
  stops?: readonly number[];
  /** What to show in place of the case's entry. */
  value?: unknown;
  /** For changes that touch more than this entry. */
  onChange?: (value: never) => void;
  /** Limits the choices. */
  only?: readonly unknown[];
  /** Offers choices in a labelled menu instead of side by side. */
  menu?: boolean;
}

/** The schema within any defaults, and the labels found on the way in. */
function unwrapped(schema: z.ZodType): { core: z.ZodType; meta: Meta } {
  const meta = (schema.meta() ?? {}) as Meta;
  if (!(schema instanceof z.ZodDefault || schema instanceof z.ZodOptional)) return { core: schema, meta };
  const inner = unwrapped(schema.unwrap() as z.ZodType);
  return { core: inner.core, meta: { ...inner.meta, ...meta } };
}

export function objectionOf(schema: z.ZodType): (value: number) => string | undefined {
  return (value) => {
    try {
      validate(schema, value);
      return undefined;
    } catch (error) {
      return (error as InputError).reason;
    }
  };
}

function nearestStop(stops: readonly number[], value: number): number {
  const gaps = stops.map((stop) => Math.abs(stop - value));
  return gaps.indexOf(Math.min(...gaps));
}

/** The control for one entry of the case, with the label, help and limits of its schema. */
function PlainSchemaField({ schema, path, stops, value: given, onChange, only, menu }: Props): ReactElement {
  const id = useId();
  const stored = useCaseStore((state) => valueAt(state.document, path));
  const fault = useFault(path);
  const { core, meta } = unwrapped(schema);
  const { title = formatPath(path), description, labels } = meta;
  const value = given ?? stored;
  const change = (next: unknown): void => (onChange ? onChange(next as never) : setValue(path, next, formatPath(path)));

  if (core instanceof z.ZodBoolean) {
    return (
      <label className="check" title={description}>
        <input type="checkbox" checked={Boolean(value)} onChange={(event) => change(event.target.checked)} />
        {title}
      </label>
    );
  }
  if (core instanceof z.ZodEnum || core instanceof z.ZodLiteral) {
    const values = (core instanceof z.ZodEnum ? core.options : [...core.values]) as (string | number)[];
    const choices = values
      .filter((option) => only?.includes(option) ?? true)
      .map((option) => ({ value: option, label: labels?.[option] ?? String(option) }));
    if (menu) {
      return (
        <div className="field-row" title={description}>
          <span>{title}</span>
          <Menu label={title} choices={choices} value={value as string} onChange={change} />
        </div>
      );
    }
    return (
      <div className="field" title={description}>
        <Segmented label={title} choices={choices} value={value as string} onChange={change} />
      </div>
    );
  }
  return (
    <div className="field" title={description}>
      <div className="field-row">
        <label htmlFor={id}>{title}</label>
        {core instanceof z.ZodUnion ? (
          <GradedInput
            id={id}
            label={title}
            path={path}
            value={value as number}
            onChange={change}
            refuse={objectionOf(schema)}
          />
        ) : (
          <NumberInput
            id={id}
            label={title}
            value={value as number}
            onChange={change}
            refuse={objectionOf(schema)}
            faulty={fault !== undefined}
            placeholder={schema instanceof z.ZodOptional ? "auto" : undefined}
          />
        )}
      </div>
      {stops && typeof value !== "string" && (
        <input
          type="range"
          aria-label={`${title}, slider`}
          aria-valuetext={String(value)}
          min={0}
          max={stops.length - 1}
          value={nearestStop(stops, value as number)}
          onChange={(event) => change(stops[Number(event.target.value)])}
        />
      )}
    </div>
  );
}

export const SchemaField = steady(PlainSchemaField, ["onChange"]);
