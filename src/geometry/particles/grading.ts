// From a concrete mix to the sizes of its coarse aggregate. Lengths are in mm, contents in kg/m³.
import { extent, filled, sum } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";

/** How zero-size nodes cover a surface: at random, or on a grid whose points are moved by up to a quarter step. */
export interface SurfacePattern {
  kind: "random" | "grid";
  spacing: number;
}

/** What the packing needs to know of a mix. */
export interface Recipe {
  /** Those of the particles in a volume, largest first. */
  diameters(volume: number, next: () => number): number[];
  /** About how many there are in one mm³. */
  numberDensity: number;
  /** The share of the volume that they fill. */
  fraction: number;
  smallest: number;
  largest: number;
  /** The least clear distance between two nodes. */
  gap: number;
  surface: SurfacePattern;
  /** Of the mix in the case, for messages. */
  path: Path;
}

export interface FullerMix {
  cement: number;
  /** By mass. */
  waterToCement: number;
  /** The share of the volume that is air. */
  air: number;
  /** d₀ and dₐ: finer aggregate is part of the mortar. */
  smallest: number;
  largest: number;
  /** n_F of the sieve curve (d/dₐ)^n_F. */
  exponent: number;
}

export interface SieveMix {
  cement: number;
  aggregateToCement: number;
  aggregateDensity: number;
  /** Each size with its share of the mass of all aggregate. What is missing to 1 is part of the mortar. */
  sieves: readonly { size: number; share: number }[];
}

const CEMENT_DENSITY = 3150;
const WATER_DENSITY = 1000;

export function sphereVolume(diameter: number): number {
  return (Math.PI / 6) * diameter ** 3;
}

/** Those of LDPM, for the size of the smallest particle. */
export function facetSpacings(smallest: number): Pick<Recipe, "gap" | "surface"> {
  return { gap: 0.2 * smallest, surface: { kind: "random", spacing: 1.5 * smallest } };
}

/** Those of the confinement-shear lattice: 0.4 and 7.5 mm for particles from 4 mm. */
export function strutSpacings(smallest: number): Pick<Recipe, "gap" | "surface"> {
  return { gap: 0.1 * smallest, surface: { kind: "grid", spacing: 1.875 * smallest } };
}

/** v_a: the share of the volume that aggregate of all sizes fills. */
export function aggregateFraction({ cement, waterToCement, air }: FullerMix): number {
  return 1 - cement / CEMENT_DENSITY - (cement * waterToCement) / WATER_DENSITY - air;
}

/** Sizes drawn from a Fuller curve, with the gap and surface nodes of LDPM. */
export function fullerRecipe(mix: FullerMix, path: Path = ["mix"]): Recipe {
  const { smallest, largest, exponent } = mix;
  if (!(smallest > 0 && smallest < largest)) {
    const sizes = `The smallest particle (${brief(smallest)} mm) must be smaller than the largest (${brief(largest)} mm).`;
    throw new InputError(sizes, { path });
  }
  if (!(exponent > 0 && exponent < 3))
    throw new InputError("The exponent of the sieve curve must lie between 0 and 3.", { path });
  const aggregate = aggregateFraction(mix);
  if (!(aggregate > 0)) {
    const paste = `Cement, water and air fill ${brief(100 * (1 - aggregate))} % of the volume`;
    throw new InputError(`${paste}, which leaves no room for aggregate. Use less cement or water.`, { path });
  }
  const ratio = smallest / largest;
  const fraction = aggregate * (1 - ratio ** exponent);
  const q = 3 - exponent;
  const meanVolume = (sphereVolume(smallest) * (q / exponent) * (ratio ** -exponent - 1)) / (1 - ratio ** q);
  return {
    diameters(volume, next) {
      const drawn: number[] = [];
      for (let left = fraction * volume; left > 0; left -= sphereVolume(drawn[drawn.length - 1]))
        drawn.push(smallest * (1 - next() * (1 - ratio ** q)) ** (-1 / q));
      return drawn.toSorted((a, b) => b - a);
    },
    numberDensity: fraction / meanVolume,
    fraction,
    smallest,
    largest,
    ...facetSpacings(smallest),
    path,
  };
}

function sieveFractions({ cement, aggregateToCement, aggregateDensity, sieves }: SieveMix): number[] {
  return sieves.map(({ share }) => (share * aggregateToCement * cement) / aggregateDensity);
}

/** The number of particles of each sieve in a volume (Cusatis 2011, §2). */
export function sieveCounts(mix: SieveMix, volume: number): number[] {
  return sieveFractions(mix).map((fraction, at) => Math.round((fraction * volume) / sphereVolume(mix.sieves[at].size)));
}

/** Sizes from a list of sieves, with the grid of surface nodes of the confinement-shear lattice. */
export function sieveRecipe(mix: SieveMix, path: Path = ["mix"]): Recipe {
  const { sieves } = mix;
  const shares = sum(sieves.map(({ share }) => share));
  if (!(shares > 0) || sieves.some(({ size, share }) => !(size > 0 && share >= 0)))
    throw new InputError("Give at least one sieve, each with a size above zero and its share of the mass.", { path });
  if (shares > 1 + 1e-9)
    throw new InputError(`The sieves hold ${brief(100 * shares)} % of the aggregate. Lower their shares.`, { path });
  const fractions = sieveFractions(mix);
  const [smallest, largest] = extent(sieves.filter(({ share }) => share > 0).map(({ size }) => size));
  return {
    diameters: (volume) =>
      sieveCounts(mix, volume)
        .flatMap((count, at) => filled(count, sieves[at].size))
        .toSorted((a, b) => b - a),
    numberDensity: sum(fractions.map((fraction, at) => fraction / sphereVolume(sieves[at].size))),
    fraction: sum(fractions),
    smallest,
    largest,
    ...strutSpacings(smallest),
    path,
  };
}
