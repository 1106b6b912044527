import type { ReactElement } from "react";

interface Props {
  label: string;
  /** Shown before the slider, and its value after it. */
  symbol?: string;
  text: string;
  /** From 0 to 1, in `steps` steps. */
  share: number;
  steps: number;
  onChange(share: number): void;
}

export function Slider({ label, symbol, text, share, steps, onChange }: Props): ReactElement {
  return (
    <label className="space-slider" title={label}>
      {symbol && <i>{symbol}</i>}
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        min={0}
        max={steps}
        value={Math.round(share * steps)}
        onChange={(event) => onChange(Number(event.target.value) / steps)}
      />
      <span>{text}</span>
    </label>
  );
}
