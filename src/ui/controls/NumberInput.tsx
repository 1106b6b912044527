import { type ReactElement, useId, useState } from "react";
import { readNumber } from "../format.ts";
import { steady } from "./steady.tsx";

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
function PlainNumberInput({ label, value, onChange, refuse, placeholder, faulty, id }: Props): ReactElement {
  const [draft, setDraft] = useState<{ text: string; value: number | undefined; problem?: string }>();
  const problemId = useId();
  const typed = draft?.value === value ? draft : undefined;

  function type(text: string): void {
    const read = text.trim() === "" && placeholder !== undefined ? undefined : readNumber(text);
    const problem = typeof read === "number" ? refuse?.(read) : read;
    setDraft({ text, problem, value: problem ? value : (read as number | undefined) });
    if (!problem) onChange(read as number | undefined);
  }

  return (
    <span className="number-input">
      <input
        id={id}
        aria-label={label}
        aria-invalid={Boolean(typed?.problem) || faulty}
        aria-describedby={typed?.problem ? problemId : undefined}
        autoComplete="off"
        spellCheck={false}
        placeholder={placeholder}
        value={typed?.text ?? (value && Math.abs(value) < 1e-3 ? value.toExponential() : (value ?? ""))}
        onChange={(event) => type(event.target.value)}
        onBlur={() => setDraft(undefined)}
      />
      {typed?.problem && (
        <span className="bubble" id={problemId} role="alert">
          {typed.problem}
        </span>
      )}
    </span>
  );
}

export const NumberInput = steady(PlainNumberInput, ["onChange", "refuse"]);
