import type { ReactElement } from "react";
import { formatPath, type Path } from "../../base/errors.ts";
import { setValue } from "../state/case-store.ts";
import { NumberInput } from "./NumberInput.tsx";

interface RowProps {
  label: string;
  path: Path;
  value: number | number[];
  refuse?: (value: number) => string | undefined;
  /** Replaces the plain setting of one entry. */
  onChange?: (value: number[]) => void;
}

/** A number, or one for each axis, under one label. */
export function NumbersRow({ label, path, value, refuse, onChange }: RowProps): ReactElement {
  const values = [value].flat();
  function change(axis: number, next: number): void {
    const changed = values.with(axis, next);
    if (onChange) onChange(changed);
    else setValue(path, Array.isArray(value) ? changed : next, formatPath(path));
  }
  return (
    <div className="field-row">
      <span>{label}</span>
      {values.map((entry, axis) => (
        <NumberInput
          key={axis}
          label={Array.isArray(value) ? `${label}, ${"xyz"[axis]}` : label}
          value={entry}
          refuse={refuse}
          onChange={(next) => change(axis, next!)}
        />
      ))}
    </div>
  );
}
