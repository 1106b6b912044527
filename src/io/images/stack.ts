import { InputError } from "../../base/errors.ts";
import type { Numbers } from "../bytes.ts";
import { colourKeys } from "./colour.ts";
import { checkPixelCount, emptyLike, type Samples } from "./samples.ts";

function joined(parts: readonly ArrayLike<number>[], into: Numbers): Numbers {
  parts.forEach((part, page) => into.set(part, page * part.length));
  return into;
}

/** Pictures of one size as a volume, the first at z = 0. `names` are for messages. */
export function stackOf(pages: readonly Samples[], names?: readonly string[]): Samples {
  const [first] = pages;
  if (pages.length === 1) return first;
  const nameOf = (page: number): string => names?.[page] ?? `page ${page + 1}`;
  pages.forEach(({ size, white }, page) => {
    if (size.length !== 2)
      throw new InputError(`Only flat pictures can be stacked, and ${nameOf(page)} is ${size.length}D.`);
    if (String(size) !== String(first.size)) {
      const sizes = `${nameOf(page)} has ${size.join(" × ")} pixels and ${nameOf(0)} has ${first.size.join(" × ")}`;
      throw new InputError(`The pictures of a stack must have one size, but ${sizes}.`);
    }
    if (white !== first.white) {
      throw new InputError(
        `The pictures of a stack must have one bit depth, but ${nameOf(page)} and ${nameOf(0)} differ.`,
      );
    }
  });
  const size = [...first.size, pages.length];
  checkPixelCount(size);
  const length = first.grey.length * pages.length;
  const oneType = pages.every(({ grey }) => grey.constructor === first.grey.constructor);
  const coloured = pages.find(({ colours }) => colours)?.colours;
  return {
    format: first.format,
    size,
    grey: joined(
      pages.map(({ grey }) => grey),
      oneType ? emptyLike(first.grey, length) : new Float64Array(length),
    ),
    white: first.white,
    lossy: pages.some(({ lossy }) => lossy),
    colours: coloured && { ...coloured, keys: joined(pages.map(colourKeys), new Float64Array(length)) },
    remarks: [
      ...new Set(pages.flatMap(({ remarks }) => remarks)),
      `The ${pages.length} pages are stacked along z, the first at z = 0.`,
    ],
  };
}
