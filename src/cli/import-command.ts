import { basename } from "node:path";
import { filled } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { phaseFractions } from "../geometry/raster.ts";
import { writeJson } from "../io/case-file.ts";
import { cellOfImage, type Image, otsuThreshold, segment, type Segmentation } from "../io/image.ts";
import type { Offer } from "../io/offer.ts";
import type { ArrayChoice, ReadOptions } from "../io/reading.ts";
import { type Part, startingConditions } from "../io/starter-part.ts";
import { numberOf } from "../io/text.ts";
import type { Phase } from "../micro/medium/medium.ts";
import { type Command, type Flags, oneOf, tell, wholeNumber } from "./command.ts";
import { filesOf } from "./input.ts";

function optionsOf({ size, type, axes, page, array }: Flags): ReadOptions {
  if (size !== undefined && !/^\d+(?:\s*[x×,*]\s*\d+){0,2}$/i.test(size)) {
    throw new InputError(`--size takes counts such as 200x100 or 64x64x64, not "${size}".`);
  }
  return {
    size: size?.match(/\d+/g)!.map(Number),
    type,
    axes,
    array,
    page: wholeNumber("page", page, 1, LIMITS.pixels),
  };
}

function segmentationOf(image: Image, threshold: string | undefined): Segmentation {
  if (threshold === "none") {
    if (image.labels) return image.labels;
    throw new InputError(
      `The image has more distinct values than the limit of ${LIMITS.phases} phases, so it needs a threshold.`,
    );
  }
  const level = threshold === undefined ? undefined : threshold === "otsu" ? otsuThreshold(image) : numberOf(threshold);
  if (Number.isNaN(level)) throw new InputError(`--threshold takes a number, otsu or none, not "${threshold}".`);
  return segment(image, level);
}

function tellArrays(arrays: ArrayChoice | undefined): void {
  if (arrays && arrays.names.length > 1) tell(`--array chooses from: ${arrays.names.join(", ")}.`);
}

function tellPhases(phases: Phase[], fractions: number[], whole: string): void {
  phases.forEach(({ name, a }, index) =>
    tell(`Phase ${index}: ${name}, ${(100 * fractions[index]).toFixed(2)} % of ${whole}, given a = ${a}`),
  );
}

function cellKeysOfImage(image: Image, threshold: string | undefined): object {
  const segmentation = segmentationOf(image, threshold);
  const { micro, phases } = cellOfImage(image, segmentation);
  tell([`${image.format}: ${image.size.join(" × ")}.`, ...image.remarks].join("\n"));
  tellArrays(image.arrays);
  tellPhases(phases, phaseFractions({ size: image.size, data: segmentation.data }, phases.length), "the pixels");
  return { dimension: image.size.length, micro, phases };
}

/** The part is made of a plain starting material: discs or spheres in a matrix. */
function structureKeys(part: Part): object {
  const { dimension, bounds, mesh, element } = part;
  const longest = Math.max(...bounds.max.map((value, axis) => value - bounds.min[axis]));
  return {
    dimension,
    micro: { kind: "shapes", shapes: [{ type: "circle", center: filled(dimension, 0.5), radius: 0.3, phase: 1 }] },
    phases: [
      { name: "Matrix", a: 1 },
      { name: "Inclusion", a: 10 },
    ],
    epsilon: Number((longest / 100).toPrecision(1)),
    macro: { mesh, ...(element && { element }), ...startingConditions(part, "conduction") },
  };
}

function keysOfOffer(offer: Offer, asPart: boolean): object {
  const part = asPart ? offer.part() : undefined;
  const { micro, phases, fractions } = offer.cell;
  tell([`${offer.format}: ${offer.facts.join(", ")}.`, ...offer.remarks, ...(part ?? offer.cell).remarks].join("\n"));
  tellArrays(offer.arrays);
  if (part) return structureKeys(part);
  tellPhases(phases, fractions, "the cell");
  return { dimension: micro.period!.length, micro, phases };
}

export const importCommand: Command = {
  usage:
    "import FILE… [--as cell|part] [--threshold GREY|otsu|none] [--array NAME] [--page N] [--axes yx] [--size NXxNY] [--type uint16]",
  summary: "Print a case for an image, a stack, an array, a mesh or an SVG; FILE may be a folder or a zip",
  flags: ["as", "threshold", "array", "page", "axes", "size", "type"],
  arguments: Infinity,
  async run(paths, flags) {
    if (paths.length === 0) throw new InputError("Give the file to import.");
    const asPart = oneOf("as", flags.as, ["cell", "part"]) === "part";
    const [{ openFiles }, { offerOfDrawing, offerOfMesh }] = await Promise.all([
      import("../io/open.ts"),
      import("../io/offer.ts"),
    ]);
    const opened = openFiles(await filesOf(paths), optionsOf(flags));
    const image = opened.kind === "image" ? opened.image : undefined;
    const applies = {
      as: !asPart || opened.kind === "mesh" || opened.kind === "drawing",
      threshold: image,
      page: image,
      array: opened.kind === "mesh" || image?.arrays,
      axes: image?.axes,
      size: image?.raw ?? image?.pages,
      type: image?.raw ?? image?.pages,
    };
    const [idle] = Object.entries(applies).find(([flag, fits]) => flags[flag] !== undefined && !fits) ?? [];
    if (idle) throw new InputError(`--${idle} ${flags[idle]} does not apply to this ${image?.format ?? opened.kind}.`);
    if (opened.kind === "case") {
      console.log(writeJson(opened.document));
      return 0;
    }
    const keys =
      opened.kind === "image"
        ? cellKeysOfImage(opened.image, flags.threshold)
        : keysOfOffer(opened.kind === "mesh" ? offerOfMesh(opened.mesh) : offerOfDrawing(opened.drawing), asPart);
    console.log(writeJson({ version: 1, study: asPart ? "hmm" : "cell", title: basename(paths[0]), ...keys }));
    return 0;
  },
};
