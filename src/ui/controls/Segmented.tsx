import { Item, Root } from "@radix-ui/react-toggle-group";
import type { ReactElement, ReactNode } from "react";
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

/** One of a few choices, side by side. */
function PlainSegmented<T extends string | number>({
  label,
  choices,
  value,
  onChange,
  className = "segmented",
}: Props<T>): ReactElement {
  function choose(text: string): void {
    const choice = choices.find((candidate) => String(candidate.value) === text);
    if (choice) onChange(choice.value);
  }
  return (
    <Root type="single" className={className} aria-label={label} value={String(value)} onValueChange={choose}>
      {choices.map((choice) => (
        <Item
          key={choice.value}
          value={String(choice.value)}
          aria-label={choice.label}
          title={choice.help ?? (choice.icon ? choice.label : undefined)}
        >
          {choice.icon ?? choice.label}
        </Item>
      ))}
    </Root>
  );
}

export const Segmented = steady(PlainSegmented, ["onChange"]);
