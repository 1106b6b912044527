import type { LucideIcon } from "lucide-react";
import type { ReactElement } from "react";
import type { Choice } from "./Segmented.tsx";
import { steady } from "./steady.tsx";

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  onClick(): void;
  /** The shortcut, for the tooltip. */
  keys?: string;
  pressed?: boolean;
  disabled?: boolean;
}

function PlainIconButton({ icon: Icon, label, onClick, keys, pressed, disabled }: IconButtonProps): ReactElement {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon size={17} />
    </button>
  );
}

interface MenuProps<T> {
  label: string;
  choices: readonly Choice<T>[];
  /** A menu of actions has no value, and shows its prompt. */
  value?: T;
  prompt?: string;
  onChange(value: NoInfer<T>): void;
}

function PlainMenu<T extends string | number>({ label, choices, value, prompt, onChange }: MenuProps<T>): ReactElement {
  return (
    <select
      aria-label={label}
      title={label}
      value={value ?? ""}
      onKeyDown={(event) => {
        // On a closed menu the key would run the first action at once.
        if (!prompt || event.key !== "ArrowDown" || event.altKey || window.top !== window) return;
        event.currentTarget.showPicker?.();
        event.preventDefault();
      }}
      onChange={(event) => onChange(choices[event.target.selectedIndex - Number(prompt !== undefined)].value)}
    >
      {prompt && (
        <option value="" disabled>
          {prompt}
        </option>
      )}
      {choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

export const IconButton = steady(PlainIconButton, ["onClick"]);

export const Menu = steady(PlainMenu, ["onChange"]);
