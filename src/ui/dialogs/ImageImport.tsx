import { type ReactElement, useDeferredValue, useMemo, useState } from "react";
import { clamp, range } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import { cellOfImage, type Image, middleThreshold, periodOfImage, segment } from "../../io/image.ts";
import { phasesNamed } from "../../io/reading.ts";
import { type ColourMap, phaseMap } from "../colours.ts";
import { Segmented } from "../controls/Segmented.tsx";
import { readAgain } from "../state/opening.ts";
import type { Source } from "../state/view-store.ts";
import { type GridLayer, rectangleOf } from "../viewport/layers.ts";
import { AxesMenu, RawLayout, Threshold } from "./ImageChoices.tsx";
import { adoptCell, ArrayMenu, Facts, ImportButtons, MaterialTable, useMaterials } from "./import-parts.tsx";
import { Modal } from "./Modal.tsx";
import { Thumbnail } from "./Thumbnail.tsx";

const GREYS = Uint8Array.from(range(256).flatMap((grey) => [grey, grey, grey, 255]));
const EXTENTS = [
  { value: "volume", label: "The whole volume", help: "A 3D cell" },
  { value: "page", label: "One page", help: "A 2D cell" },
];

/** One page of the image; a bar is drawn as a strip. */
function pictureOf(
  image: Image,
  values: Image["grey"],
  page: number,
  map: ColourMap,
  limits: [number, number],
): GridLayer {
  const [[width, height = 1], [across, up = 0.2]] = [image.size, periodOfImage(image)];
  const domain = rectangleOf([0, 0], [across, up]);
  const start = image.size.length === 3 ? (page - 1) * width * height : 0;
  return {
    kind: "grid",
    domain,
    extent: domain,
    shape: [width, height],
    values: values.subarray(start, start + width * height),
    on: "cells",
    scale: { map, range: limits[1] > limits[0] ? limits : [limits[0], limits[0] + 1] },
  };
}

function factsOf(image: Image): string[] {
  const { size, labels, spacing } = image;
  return [
    `${size.join(" × ")} ${size.length === 3 ? "voxels" : "pixels"}`,
    labels
      ? `${labels.names.length} distinct ${labels.names.length === 1 ? "value" : "values"}`
      : "over 256 distinct values",
    ...(spacing ? [`cell ${periodOfImage(image).map(brief).join(" × ")}`] : []),
  ];
}

function Segmenting({ source, image }: { source: Source; image: Image }): ReactElement {
  const [choice, setChoice] = useState<{ split?: boolean; threshold?: number }>({});
  const split = !image.labels || (choice.split ?? image.continuous);
  const middle = useMemo(() => middleThreshold(image), [image]);
  const threshold = split ? clamp(choice.threshold ?? middle, ...image.range) : undefined;
  const shownThreshold = useDeferredValue(threshold);
  const segmentation = useMemo(
    () =>
      shownThreshold === undefined && image.labels
        ? image.labels
        : segment(image, shownThreshold && clamp(shownThreshold, ...image.range)),
    [image, shownThreshold],
  );
  const { names, data } = segmentation;
  const fractions = useMemo(() => phaseFractions({ size: image.size, data }, names.length), [image, data, names]);
  const [phases, changePhase] = useMaterials(
    phasesNamed(names),
    shownThreshold === undefined ? names : ["dark", "bright"],
  );
  const [chosenPage, setPage] = useState(source.options.page);
  const pages = image.pages ?? 1;
  const page = Math.min(pages, chosenPage ?? Math.ceil(pages / 2));
  const flat = source.options.page !== undefined;
  const original = useMemo(() => pictureOf(image, image.grey, page, GREYS, image.range), [image, page]);

  function turnTo(next: number, alone: boolean): void {
    setPage(next);
    if (alone || flat) void readAgain(source, { ...source.options, page: alone ? next : undefined });
  }

  return (
    <>
      <div className="import">
        <div>
          <div className="previews">
            <Thumbnail picture={original} label="The image" size={300} />
            <Thumbnail
              picture={pictureOf(image, data, page, phaseMap(phases), [0, 255])}
              label="Its phases"
              size={300}
            />
          </div>
          {pages > 1 && (
            <label className="field-row pages">
              <span>
                Page {page} of {pages}
              </span>
              <input
                type="range"
                aria-label="Page"
                min={1}
                max={pages}
                value={page}
                onChange={({ target }) => turnTo(Number(target.value), flat)}
              />
            </label>
          )}
          <Facts
            format={image.format}
            facts={factsOf(image)}
            remarks={[...image.remarks, "The cell repeats periodically."]}
          />
        </div>
        <div>
          {pages > 1 && (
            <Segmented
              label="What to use"
              choices={EXTENTS}
              value={flat ? "page" : "volume"}
              onChange={(extent) => turnTo(page, extent === "page")}
            />
          )}
          <ArrayMenu source={source} arrays={image.arrays} label="Values from" />
          <AxesMenu source={source} axes={image.axes} />
          {image.labels && (image.labels.names.length > 2 || image.continuous) && (
            <label className="check">
              <input
                type="checkbox"
                checked={split}
                onChange={({ target }) => setChoice({ ...choice, split: target.checked })}
              />
              Make two phases with a threshold, instead of one for each of the {image.labels.names.length} values
            </label>
          )}
          {threshold !== undefined && (
            <Threshold
              image={image}
              threshold={threshold}
              onChange={(value) => setChoice({ split: true, threshold: value })}
            />
          )}
          <MaterialTable heading="Value" phases={phases} fractions={fractions} onChange={changePhase} />
        </div>
      </div>
      <ImportButtons
        source={source}
        action={image.size.length === 3 ? "Use this volume" : "Use this image"}
        disabled={shownThreshold !== threshold}
        onUse={() => adoptCell(source, cellOfImage(image, segmentation).micro, phases)}
      />
    </>
  );
}

/** Turns a picture or a volume into phases: by its labels, or by a threshold. */
export function ImageImport({ source }: { source: Source }): ReactElement {
  const image = source.reading?.kind === "image" ? source.reading.image : undefined;
  return (
    <Modal title={`Use ${source.name} as the cell`} double>
      {(!image || image.raw) && (
        <fieldset className="inset raw-layout">
          <RawLayout source={source} raw={image?.raw} />
        </fieldset>
      )}
      {image ? (
        <Segmenting source={source} image={image} />
      ) : (
        <ImportButtons source={source} action="Use this image" disabled />
      )}
    </Modal>
  );
}
