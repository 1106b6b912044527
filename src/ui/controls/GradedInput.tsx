import type { ReactElement } from "react";
import { formatPath, InputError, type Path } from "../../base/errors.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { slowAxes } from "../../micro/medium/grading.ts";
import { readNumber } from "../format.ts";
import { setValue, useCaseStore } from "../state/case-store.ts";
import { useFault } from "../state/run-store.ts";
import "../styles/cell.css";
import { TypedInput } from "./TypedInput.tsx";

interface Props {
  label: string;
  path: Path;
  value: FormulaSource | undefined;
  /** Why a number is not allowed; such a number stays in the box and never reaches the case. */
  refuse?: (value: number) => string | undefined;
  /** Replaces the plain setting of the entry. */
  onChange?(value: FormulaSource): void;
  id?: string;
}

const HINT = "A number, or a formula in the position such as 1 + 0.5*x1";

function read(text: string, dimension: number, refuse: Props["refuse"]): { value?: FormulaSource; problem?: string } {
  const number = readNumber(text);
  if (typeof number === "number") return { value: number, problem: refuse?.(number) };
  if (!/[xy]|\bu\b/i.test(text)) return { problem: number };
  try {
    slowAxes(text, dimension, []);
    return { value: text };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.reason };
    throw error;
  }
}

function textOf(value: FormulaSource | undefined): string {
  if (typeof value !== "number") return value ?? "";
  const rounded = Number(value.toPrecision(10));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}

/** A text box for a number or a formula in x, which takes effect as it is typed. */
export function GradedInput({ label, path, value, refuse, onChange, id }: Props): ReactElement {
  const dimension = useCaseStore((state) => state.document!.dimension);
  const faulty = useFault(path) !== undefined;
  return (
    <TypedInput
      id={id}
      label={label}
      title={typeof value === "string" ? value : HINT}
      value={value}
      text={textOf(value)}
      faulty={faulty}
      isLong={(text) => /[xu]/i.test(text)}
      read={(text) => read(text, dimension, refuse)}
      onChange={(found) => (onChange ? onChange(found!) : setValue(path, found, formatPath(path)))}
    />
  );
}

interface RowProps extends Pick<Props, "label" | "path" | "refuse"> {
  value: FormulaSource | FormulaSource[];
  /** What tells the entries of a list apart. */
  names?: string;
}

/** One such box, or one for each entry of a list, under one label. */
export function GradedRow({ label, path, value, refuse, names = "xyz" }: RowProps): ReactElement {
  const listed = Array.isArray(value);
  return (
    <div className="field-row graded-row">
      <span>{label}</span>
      {[value].flat().map((entry, axis) => (
        <GradedInput
          key={axis}
          label={listed ? `${label}, ${names[axis]}` : label}
          path={listed ? [...path, axis] : path}
          value={entry}
          refuse={refuse}
          onChange={(next) => setValue(path, listed ? value.with(axis, next) : next, formatPath([...path, axis]))}
        />
      ))}
    </div>
  );
}
