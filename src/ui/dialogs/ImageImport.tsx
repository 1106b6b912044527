import { type ReactElement, useDeferredValue, useMemo, useState } from "react";
import { range } from "../../base/arrays.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import { cellOfImage, histogram, type Image, middleThreshold, otsuThreshold, segment } from "../../io/image.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { type ColourMap, phaseColour, phaseMap } from "../colours.ts";
import { NumberInput } from "../controls/NumberInput.tsx";
import { withMaterial } from "../edits/material.ts";
import { switchDimension } from "../edits/physics.ts";
import { edit, useCase } from "../state/case-store.ts";
import { setView } from "../state/view-store.ts";
import { type GridLayer, rectangleOf } from "../viewport/layers.ts";
import { closeDialog, Modal } from "./Modal.tsx";
import { Thumbnail } from "./Thumbnail.tsx";

const GREYS = Uint8Array.from(range(256).flatMap((grey) => [grey, grey, grey, 255]));
const BINS = 64;

function pictureOf({ size }: Image, values: ArrayLike<number>, map: ColourMap, top: number): GridLayer {
  const domain = rectangleOf([0, 0], size);
  return {
    kind: "grid",
    domain,
    extent: domain,
    shape: [size[0], size[1]],
    values,
    on: "cells",
    scale: { map, range: [0, top] },
  };
}

function Histogram({ image, threshold }: { image: Image; threshold: number }): ReactElement {
  const bins = useMemo(() => {
    const counts = new Float64Array(BINS);
    histogram(image).forEach((count, grey) => (counts[Math.floor((BINS * grey) / (image.white + 1))] += count));
    return Array.from(counts, (count) => Math.sqrt(count / Math.max(...counts)));
  }, [image]);
  return (
    <svg
      className="histogram"
      viewBox={`0 0 ${BINS} 1`}
      preserveAspectRatio="none"
      role="img"
      aria-label="Histogram of the grey values"
    >
      {bins.map((height, bin) => (
        <rect
          key={bin}
          x={bin}
          y={1 - height}
          width={0.85}
          height={height}
          fill={phaseColour(Number(((bin + 0.5) * (image.white + 1)) / BINS >= threshold))}
        />
      ))}
    </svg>
  );
}

/** Turns a picture into phases: by its labels if it has few, otherwise by a threshold. */
export function ImageImport({ name, image }: { name: string; image: Image }): ReactElement {
  const { physics } = useCase();
  const [threshold, setThreshold] = useState(image.labels ? undefined : middleThreshold(image));
  const [materials, setMaterials] = useState<Phase[]>([]);
  const shownThreshold = useDeferredValue(threshold);
  const segmentation = useMemo(() => segment(image, shownThreshold), [image, shownThreshold]);
  const fractions = useMemo(
    () => phaseFractions({ size: image.size, data: segmentation.data }, segmentation.names.length),
    [image, segmentation],
  );
  const original = useMemo(() => pictureOf(image, image.grey, GREYS, image.white), [image]);
  const segmented = useMemo(
    () => pictureOf(image, segmentation.data, phaseMap(materials), 255),
    [image, segmentation, materials],
  );

  const key = physics === "conduction" ? "a" : "E";
  const modulus = physics === "conduction" ? "Conductivity" : "Young's modulus";
  const materialOf = (index: number): Phase => materials[index] ?? { [key]: Math.max(1, 10 * index) };
  const change = (index: number, phase: Phase): void =>
    setMaterials(
      segmentation.names.map((_, other) => (other === index ? { ...materialOf(index), ...phase } : materialOf(other))),
    );

  function use(): void {
    const chosen = segment(image, threshold);
    const phases = chosen.names.map((label, index) => ({ name: label, ...materialOf(index) }));
    const { micro } = cellOfImage(image, chosen);
    edit((document) => ({
      ...withMaterial(switchDimension(document, 2), micro, phases),
      title: name.slice(0, 300),
      notes: undefined,
    }));
    setView({ shape: undefined, source: { name, image } });
    closeDialog();
  }

  return (
    <Modal title={`Use ${name} as the cell`}>
      <div className="previews">
        <Thumbnail picture={original} label="The image" size={300} />
        <Thumbnail picture={segmented} label="Its phases" size={300} />
      </div>
      <p className="help">
        {image.size.join(" × ")} pixels, repeated periodically. {image.remarks.join(" ")}
      </p>
      {image.labels && image.labels.names.length > 2 && (
        <label className="check">
          <input
            type="checkbox"
            checked={threshold !== undefined}
            onChange={(event) => setThreshold(event.target.checked ? middleThreshold(image) : undefined)}
          />
          Make two phases with a threshold, instead of one for each of the {image.labels.names.length} values
        </label>
      )}
      {threshold !== undefined && (
        <div className="field">
          <div className="field-row">
            <span>Threshold</span>
            <button
              type="button"
              className="quiet"
              title="The value that best separates dark from bright (Otsu's method)"
              onClick={() => setThreshold(otsuThreshold(image))}
            >
              Suggest
            </button>
            <NumberInput
              label="Threshold"
              value={threshold}
              onChange={setThreshold}
              refuse={(value) =>
                value >= 0 && value <= image.white ? undefined : `Grey values run from 0 to ${image.white}.`
              }
            />
          </div>
          <Histogram image={image} threshold={threshold} />
          <input
            type="range"
            aria-label="Threshold, slider"
            min={0}
            max={image.white}
            value={threshold}
            onChange={(event) => setThreshold(Number(event.target.value))}
          />
        </div>
      )}
      <table className="phases">
        <thead>
          <tr>
            <th colSpan={2}>Value</th>
            <th>{modulus}</th>
            <th>Void</th>
            <th>%</th>
          </tr>
        </thead>
        <tbody>
          {segmentation.names.map((label, index) => (
            <tr key={index}>
              <td>
                <span className="swatch" style={{ color: phaseColour(index) }} />
              </td>
              <td className="name">{label}</td>
              <td>
                {!materialOf(index).void && (
                  <NumberInput
                    label={`${modulus} of ${label}`}
                    value={materialOf(index)[key]}
                    onChange={(value) => change(index, { [key]: value })}
                    refuse={(value) => (value > 0 ? undefined : "This must be positive. For a hole, tick Void.")}
                  />
                )}
              </td>
              <td className="centred">
                <input
                  type="checkbox"
                  aria-label={`${label} is void`}
                  checked={materialOf(index).void ?? false}
                  onChange={(event) => change(index, { void: event.target.checked || undefined })}
                />
              </td>
              <td className="fraction">{(100 * fractions[index]).toFixed(2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="button-row end">
        <button type="button" onClick={closeDialog}>
          Cancel
        </button>
        <button type="button" className="primary" onClick={use}>
          Use this image
        </button>
      </div>
    </Modal>
  );
}
