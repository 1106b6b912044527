// The clusters of each scale, and the runs that are worth a comparison.
import type { ReactElement } from "react";
import * as z from "zod";
import { range } from "../../base/arrays.ts";
import { depthOf } from "../../micro/nested/levels.ts";
import { type McaKeys, mcaSchema } from "../../studies/solid/mca/schema.ts";
import { clustersAt, mcaSettingsOf } from "../../studies/solid/mca/settings.ts";
import type { Variant } from "../../studies/solid/schema.ts";
import { Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { SolidProps } from "../solid/models.ts";
import { setValue } from "../state/case-store.ts";
import { variantName } from "./names.ts";

const PART_STOPS = [1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96];
const CELL_STOPS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
const { shape } = mcaSchema;
const cellCount = shape.clusters.unwrap().element.def.items[0];

const FIELDS = {
  part: shape.part.meta({
    title: "Clusters in the part",
    description: "In each of its materials. With 0 the part keeps its finite elements.",
  }),
  rescale: shape.rescale.meta({
    title: "Rescale the part's reference medium",
    description: "In each step it is made as stiff as the part is then.",
  }),
  selfConsistent: shape.selfConsistent.meta({
    title: "Self-consistent cells",
    description: "Each cell's reference medium follows its tangent, one step behind.",
  }),
  smooth: shape.smooth.meta({
    title: "Smooth the training strains",
    description: "Over each element and its neighbours, before the clusters are found.",
  }),
  realSpace: shape.realSpace.meta({
    title: "Interaction of cells in real space",
    description: "By the Green's function of an infinite medium, in place of Fourier sums.",
  }),
  training: z.boolean().meta({
    title: "Train cells on hard inclusions",
    description: "In place of their own moduli. Their clusters are then reused whatever material changes.",
  }),
  check: shape.check.meta({
    title: "Check against the full cell",
    description: "After the run, each cell is solved by finite elements along the strains of a typical point.",
  }),
};

function Comparisons({
  keys,
  path,
  scales,
  deepest,
}: SolidProps & { scales: number; deepest: number }): ReactElement | null {
  const { compare = [] } = keys;
  const { part, rescale } = mcaSettingsOf(keys);
  const changes: (McaKeys | false)[] = [
    part > 0 && { part: 0 },
    ...[1, 6, 16, 64].map((count) => count !== part && { part: count }),
    part > 0 && { rescale: !rescale },
    ...range(deepest).map((k) => k + 1 !== scales && { scales: k + 1 }),
  ];
  const variants = changes
    .flatMap((mca): Variant[] => (mca ? [{ mca }] : []))
    .filter(({ mca }) => !compare.some((taken) => variantName(taken.mca) === variantName(mca)));
  if (variants.length === 0 || compare.length >= 8) return null;
  return (
    <Menu
      label="Compare with other clusters"
      prompt="Compare with other clusters…"
      choices={variants.map(({ mca }, value) => ({ value, label: variantName(mca)! }))}
      onChange={(k: number) => setValue([...path, "compare"], [...compare, variants[k]])}
    />
  );
}

export function McaOptions(props: SolidProps): ReactElement {
  const { document, keys, path } = props;
  const settings = mcaSettingsOf(keys);
  const isPart = document.study === "hmm";
  const regions = (isPart && document.materials) || [];
  const made = [document, ...regions.flatMap(({ micro, phases = [] }) => (micro ? [{ micro, phases }] : []))];
  const deepest = 1 + Math.max(...made.map(depthOf));
  const scales = Math.min(settings.scales, deepest);
  const levels = range(deepest - 1).map((k) => clustersAt(settings, k + 1));
  const field = (name: keyof typeof FIELDS, stops?: number[]): ReactElement => (
    <SchemaField schema={FIELDS[name]} path={[...path, "mca", name]} value={settings[name]} stops={stops} />
  );
  const countField = (level: number, side: 0 | 1, title: string): ReactElement => (
    <SchemaField
      key={level}
      schema={cellCount.meta({ title })}
      path={[...path, "mca", "clusters", level, side]}
      value={levels[level][side]}
      stops={side === 0 ? CELL_STOPS : undefined}
      onChange={(count: number) =>
        setValue(
          [...path, "mca", "clusters"],
          levels.with(level, levels[level].with(side, count) as [number, number]),
          title,
        )
      }
    />
  );
  return (
    <fieldset className="inset" aria-label="Multiresolution clusters">
      <SchemaField
        schema={z.literal(range(deepest).map((k) => k + 1)).meta({
          title: "Scales solved",
          description: "The part is the first. Below the last, a cell is replaced by its matrix.",
        })}
        path={[...path, "mca", "scales"]}
        menu
        value={scales}
        onChange={(count: number) => setValue([...path, "mca", "scales"], count)}
      />
      {isPart && field("part", PART_STOPS)}
      {range(scales - 1).map((level) => countField(level, 0, `Matrix clusters, scale ${level + 2}`))}
      {isPart && settings.part > 0 && field("rescale")}
      {isPart && keys.model === "mca" && <Comparisons {...props} {...{ scales, deepest }} />}
      <details>
        <summary>More about the clusters</summary>
        {range(scales - 1).map((level) => countField(level, 1, `In each other phase, scale ${level + 2}`))}
        {field("selfConsistent")}
        {field("smooth")}
        {field("realSpace")}
        <SchemaField
          schema={FIELDS.training}
          path={[...path, "mca", "training"]}
          value={settings.training === "hard"}
          onChange={(hard: boolean) => setValue([...path, "mca", "training"], hard ? "hard" : "own")}
        />
        {field("check")}
      </details>
    </fieldset>
  );
}
