import type { ReactElement } from "react";
import { hasDamage } from "../../studies/solid/refusal.ts";
import { type ScaKeys, scaSchema } from "../../studies/solid/sca/schema.ts";
import { scaOf } from "../../studies/solid/sca/settings.ts";
import { settingsOf } from "../../studies/solid/settings.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import { setValue } from "../state/case-store.ts";
import type { SolidProps } from "../solid/models.ts";

const STOPS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const { shape } = scaSchema;

const FIELDS = {
  clusters: shape.clusters.meta({
    title: "Clusters in the matrix",
    description: "Pixels that strain alike share one.",
  }),
  others: shape.others.meta({ title: "Clusters in each other phase", description: "Half as many, if left out." }),
  medium: shape.medium.meta({
    title: "Reference medium",
    description:
      "It is fitted to the cell's tangent within each step, or to that of the step before, or stays the elastic matrix.",
    labels: { consistent: "Self-consistent", lagged: "One step behind", frozen: "Frozen" },
  }),
  training: shape.training.meta({
    title: "Trained on",
    description: "Clusters trained on hard inclusions are kept when the materials change.",
    labels: { hard: "Hard inclusions", own: "These materials" },
  }),
  seed: shape.seed.meta({ title: "Seed of k-means", description: "Another number gives other clusters." }),
  starts: shape.starts.meta({ title: "Starts of k-means", description: "The tightest clustering is kept." }),
  calibrate: shape.calibrate.meta({
    title: "Calibrate the damage",
    description: "Fits α and the critical strain to the full cell's peak and toughness under uniaxial strain.",
  }),
  directions: shape.directions.meta({ title: "Toughness against the direction" }),
  sizes: shape.sizes.meta({ title: "Toughness against the size", description: "In windows cut from the cell." }),
  random: shape.random.meta({
    title: "Toughness of random cells",
    description: "With 6, 24 and 96 discs or spheres that fill as much of the cell as the inclusions do.",
  }),
};

/** One of the keys under `sca`, shown with its default while it is left out. */
export function ScaField({ name, keys, path }: SolidProps & { name: keyof ScaKeys }): ReactElement {
  return (
    <SchemaField
      schema={FIELDS[name]}
      path={[...path, "sca", name]}
      value={name === "others" ? undefined : scaOf(settingsOf(keys, path)[0])[name]}
      onChange={(value) => setValue([...path, "sca"], { ...keys.sca, [name]: value }, `sca ${name}`)}
      stops={name === "clusters" ? STOPS : undefined}
      menu
    />
  );
}

export function ScaFields(props: SolidProps): ReactElement {
  const ofDamage = hasDamage(props.document) ? (["calibrate", "directions", "sizes", "random"] as const) : [];
  return (
    <>
      {(["clusters", "medium", ...ofDamage] as const).map((name) => (
        <ScaField key={name} {...props} name={name} />
      ))}
      <details>
        <summary>Clustering</summary>
        {(["others", "training", "seed", "starts"] as const).map((name) => (
          <ScaField key={name} {...props} name={name} />
        ))}
      </details>
    </>
  );
}
