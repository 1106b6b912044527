// What an image's file leaves open: the layout of a raw file, the axes of an array, the threshold.
import { type ReactElement, useMemo, useState } from "react";
import { range } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { histogram, type Image, otsuThreshold } from "../../io/image.ts";
import { phaseColour } from "../colours.ts";
import { Menu } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { readAgain } from "../state/opening.ts";
import type { Source } from "../state/view-store.ts";

const BINS = 64;
const RAW_TYPES = [
  "uint8",
  "int8",
  ...["uint16", "int16", "uint32", "int32", "int64", "float32", "float64"].flatMap((type) => [type, `${type}be`]),
];

export function RawLayout({ source, raw }: { source: Source; raw: Image["raw"] }): ReactElement {
  const [size, setSize] = useState<(number | undefined)[]>(range(3).map((axis) => raw?.size[axis]));
  const type = source.options.type ?? raw?.type ?? "uint8";
  function choose(counts: (number | undefined)[], chosen: string): void {
    setSize(counts);
    const given = counts[0] && counts[1] ? counts.filter((count) => count !== undefined) : undefined;
    if (given || chosen !== type) void readAgain(source, { size: given, type: chosen });
  }
  return (
    <>
      <div className="field-row">
        <span>Size</span>
        {["Width", "Height", "Pages"].map((label, axis) => (
          <NumberInput
            key={label}
            label={label}
            placeholder={label.toLowerCase()}
            value={size[axis]}
            onChange={(count) => choose(size.with(axis, count), type)}
            refuse={(count) => (Number.isInteger(count) && count > 0 ? undefined : "Type a whole number from 1 up.")}
          />
        ))}
      </div>
      <div className="field-row">
        <span>Sample type</span>
        <Menu
          label="Sample type"
          choices={RAW_TYPES.map((value) => ({ value, label: value.replace(/be$/, ", big-endian") }))}
          value={type}
          onChange={(chosen) => choose(size, chosen)}
        />
      </div>
    </>
  );
}

const AXES = [
  [],
  [
    ["xy", "First index x, second y"],
    ["yx", "First index y, second x"],
    ["-yx", "Rows from the top, as a picture"],
  ],
  [
    ...["xyz", "zyx", "xzy", "yxz", "yzx", "zxy"].map((axes) => [axes, `Indices ${[...axes].join(", ")}`]),
    ["z-yx", "Pages of rows from the top"],
  ],
];

export function AxesMenu({ source, axes }: { source: Source; axes: string | undefined }): ReactElement | null {
  const choices = AXES[(axes ?? "x").replaceAll("-", "").length - 1].map(([value, label]) => ({ value, label }));
  if (choices.length === 0) return null;
  return (
    <div className="field-row">
      <span>Axes</span>
      <Menu
        label="Axes"
        choices={choices}
        value={source.options.axes ?? axes}
        onChange={(chosen) => void readAgain(source, { ...source.options, axes: chosen })}
      />
    </div>
  );
}

export function Threshold({
  image,
  threshold,
  onChange,
}: {
  image: Image;
  threshold: number;
  onChange(value: number): void;
}): ReactElement {
  const [least, greatest] = image.range;
  const bins = useMemo(() => {
    const { counts, startOf } = histogram(image, BINS);
    return Array.from(counts, (count, bin) => ({
      height: Math.sqrt(count / Math.max(...counts)),
      middle: startOf(bin + 0.5),
    }));
  }, [image]);
  return (
    <div className="field">
      <div className="field-row">
        <span>Threshold</span>
        <button
          type="button"
          className="quiet"
          title="The value that best separates dark from bright (Otsu's method)"
          onClick={() => onChange(otsuThreshold(image))}
        >
          Suggest
        </button>
        <NumberInput
          label="Threshold"
          value={threshold}
          onChange={(value) => onChange(value!)}
          refuse={(value) =>
            value >= least && value <= greatest
              ? undefined
              : `Grey values run from ${image.whole ? least : brief(least)} to ${image.whole ? greatest : brief(greatest)}.`
          }
        />
      </div>
      <svg
        className="histogram"
        viewBox={`0 0 ${BINS} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Histogram of the grey values"
      >
        {bins.map(({ height, middle }, bin) => (
          <rect
            key={bin}
            x={bin}
            y={1 - height}
            width={0.85}
            height={height}
            fill={phaseColour(Number(middle >= threshold))}
          />
        ))}
      </svg>
      <input
        type="range"
        aria-label="Threshold, slider"
        min={least}
        max={greatest}
        step={image.whole ? 1 : (greatest - least) / 500}
        value={threshold}
        onChange={({ target }) =>
          onChange(
            image.whole
              ? Number(target.value)
              : Math.min(greatest, Math.max(least, Number(Number(target.value).toPrecision(6)))),
          )
        }
      />
    </div>
  );
}
