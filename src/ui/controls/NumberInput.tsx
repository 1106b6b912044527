import type { ReactElement } from "react";
import { readNumber } from "../format.ts";
import { steady } from "./steady.tsx";
import { TypedInput } from "./TypedInput.tsx";

interface Props {
  label: string;
  value: number | undefined;
  onChange(value: number | undefined): void;
  /** Why a number is not allowed; such a number stays in the box and never reaches the case. */
  refuse?: (value: number) => string | undefined;
  /** Shown while the box is empty, which is then allowed. */
  placeholder?: string;
  /** The solver has objected to the value. */
  faulty?: boolean;
  id?: string;
}

/** A text box for a number, which takes effect as it is typed. */
function PlainNumberInput({ refuse, ...props }: Props): ReactElement {
  const { value, placeholder } = props;
  function read(text: string): { value?: number; problem?: string } {
    if (text.trim() === "" && placeholder !== undefined) return {};
    const number = readNumber(text);
    return typeof number === "number" ? { value: number, problem: refuse?.(number) } : { problem: number };
  }
  const text = value && Math.abs(value) < 1e-3 ? value.toExponential() : String(value ?? "");
  return <TypedInput {...props} text={text} read={read} />;
}

export const NumberInput = steady(PlainNumberInput, ["onChange", "refuse"]);
