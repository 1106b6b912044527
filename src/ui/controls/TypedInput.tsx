import { type CSSProperties, type InputHTMLAttributes, type ReactElement, useId, useState } from "react";

interface Props<Value> extends Pick<InputHTMLAttributes<HTMLInputElement>, "id" | "title" | "placeholder"> {
  label: string;
  value: Value;
  /** The value as it is shown while nothing is being typed. */
  text: string;
  /** What a text means, or why it is not allowed; such a text stays in the box and never reaches the case. */
  read(text: string): { value?: Value; problem?: string };
  onChange(value: Value): void;
  /** The solver has objected to the value. */
  faulty?: boolean;
  /** Whether a text needs the room of a formula. */
  isLong?(text: string): boolean;
}

/** A text box for a value, which takes effect as it is typed. */
export function TypedInput<Value>(props: Props<Value>): ReactElement {
  const { label, value, text, read, onChange, faulty, isLong, ...attributes } = props;
  const [draft, setDraft] = useState<{ text: string; value: Value | undefined; problem?: string }>();
  const problemId = useId();
  const typed = draft?.value === value ? draft : undefined;
  const shown = typed?.text ?? text;

  function type(next: string): void {
    const { value: found, problem } = read(next);
    setDraft({ text: next, problem, value: problem ? value : found });
    if (!problem) onChange(found as Value);
  }

  return (
    <span
      className={isLong?.(shown) ? "number-input graded" : "number-input"}
      style={{ "--length": text.length } as CSSProperties}
    >
      <input
        {...attributes}
        aria-label={label}
        aria-invalid={Boolean(typed?.problem) || faulty}
        aria-describedby={typed?.problem ? problemId : undefined}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        value={shown}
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
