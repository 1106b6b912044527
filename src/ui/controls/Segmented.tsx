import type { KeyboardEvent, ReactElement, ReactNode } from "react";
import { steady } from "./steady.tsx";

export interface Choice<T> {
  value: T;
  label: string;
  /** Shown in place of the label. */
  icon?: ReactNode;
  /** The tooltip. */
  help?: string;
}

interface Props<T> {
  label: string;
  choices: readonly Choice<T>[];
  value: T | undefined;
  onChange(value: NoInfer<T>): void;
  className?: string;
}

/** The arrows move the focus only, since a choice may start a long run. */
function moveFocus(event: KeyboardEvent<HTMLElement>, index: number): void {
  const [ahead, back] = [index + 1, index - 1];
  const targets: Record<string, number> = {
    ArrowRight: ahead,
    ArrowDown: ahead,
    ArrowLeft: back,
    ArrowUp: back,
    Home: 0,
    End: -1,
  };
  if (!Object.hasOwn(targets, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.parentElement!.querySelectorAll("button")];
  buttons.at(targets[event.key] % buttons.length)!.focus();
}

/** One of a few choices, side by side. It is in the first picture, to which a kit's toggle group would add 7 kB. */
function PlainSegmented<T extends string | number>({
  label,
  choices,
  value,
  onChange,
  className = "segmented",
}: Props<T>): ReactElement {
  const chosen = choices.findIndex((choice) => String(choice.value) === String(value));
  return (
    <div role="radiogroup" className={className} aria-label={label}>
      {choices.map((choice, index) => (
        <button
          key={choice.value}
          type="button"
          role="radio"
          aria-checked={index === chosen}
          data-state={index === chosen ? "on" : "off"}
          tabIndex={index === Math.max(0, chosen) ? 0 : -1}
          aria-label={choice.label}
          title={choice.help ?? (choice.icon ? choice.label : undefined)}
          onClick={() => index !== chosen && onChange(choice.value)}
          onKeyDown={(event) => moveFocus(event, index)}
        >
          {choice.icon ?? choice.label}
        </button>
      ))}
    </div>
  );
}

export const Segmented = steady(PlainSegmented, ["onChange"]);
