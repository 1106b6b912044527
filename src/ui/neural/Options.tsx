// The settings of sampling and training, and the loading of a trained network.
import { type ChangeEvent, type ReactElement, useRef } from "react";
import * as z from "zod";
import { brief, grouped } from "../../base/text.ts";
import { readNetworkFile } from "../../io/network-file.ts";
import { physicsOf } from "../../materials/laws.ts";
import { recipeOf, trainingSeconds, weightsOf } from "../../studies/solid/network/recipe.ts";
import { networkSchema } from "../../studies/solid/network/schema.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import { duration } from "../format.ts";
import type { SolidProps } from "../solid/models.ts";
import { setValue } from "../state/case-store.ts";
import { showProblem } from "../state/view-store.ts";
import "../styles/neural.css";

const { shape } = networkSchema;

const FIELDS = {
  architecture: shape.architecture.meta({
    title: "Architecture",
    description: "NN-AD: one network, whose derivative is the tangent. NN-2: one for the stress, one for the tangent.",
    labels: { sobolev: "NN-AD", pair: "NN-2" },
  }),
  samples: shape.samples.meta({ title: "Samples N", description: "With their mirror images. Four fifths train." }),
  range: shape.range.meta({ title: "Training range ±", description: "Of every strain component." }),
  beta: shape.beta.meta({ title: "Weight β of the tangent", description: "At 0 only the stress is learned." }),
  depth: shape.depth.meta({ title: "Hidden layers" }),
  width: shape.width.meta({ title: "Neurons in a layer" }),
  activation: shape.activation.meta({ title: "Activation" }),
  epochs: shape.epochs.meta({ title: "Epochs" }),
  batch: shape.batch.meta({ title: "Samples in a batch" }),
  rate: shape.rate.meta({ title: "First learning rate", description: "It falls to a tenth after each quarter." }),
  seed: shape.seed.meta({ title: "Seed", description: "Of the samples and of the first weights." }),
  split: shape.split.meta({
    title: "Learn mean and deviator apart",
    description: "A stiff bulk modulus then no longer hides the error of the deviatoric stress.",
  }),
  odd: shape.odd.meta({ title: "Make the stress odd", description: "It is then exactly zero at rest." }),
};

const STOPS: Partial<Record<keyof typeof FIELDS, number[]>> = {
  samples: [32, 64, 128, 256, 512, 1024, 2048, 4096, 10_000],
  beta: [0, 0.01, 0.1, 1, 10, 100, 1000],
};

const STUDY = z.enum(["none", "samples", "beta", "size", "activation"]).meta({
  title: "Train a series",
  description: "Solves with each network of the series. Compare with the full cell to see their errors.",
  labels: {
    none: "No",
    samples: "Over N",
    beta: "Over β",
    size: "Over depth and width",
    activation: "Over activations",
  },
});

export function Options({ document, keys: { network = {} }, path: within }: SolidProps): ReactElement {
  const chooser = useRef<HTMLInputElement>(null);
  const path = [...within, "network"];
  const recipe = recipeOf(network);
  const { size } = physicsOf(document);
  const field = (name: keyof typeof FIELDS): ReactElement => (
    <SchemaField key={name} schema={FIELDS[name]} path={[...path, name]} value={recipe[name]} stops={STOPS[name]} />
  );

  async function load({ target }: ChangeEvent<HTMLInputElement>): Promise<void> {
    const [file] = target.files ?? [];
    if (!file) return;
    try {
      const saved = readNetworkFile(new Uint8Array(await file.arrayBuffer()));
      setValue(path, { ...network, range: saved.networks[0].range, saved });
    } catch (error) {
      showProblem(`${file.name} cannot be loaded`, error);
    }
    target.value = "";
  }

  return (
    <fieldset className="inset network-options" aria-label="Settings of the network">
      {network.saved === undefined ? (
        <>
          {field("architecture")}
          {field("samples")}
          {recipe.architecture === "sobolev" && field("beta")}
          {field("range")}
          <details>
            <summary>Size and training</summary>
            {(["depth", "width", "activation", "epochs", "batch", "rate", "seed", "split", "odd"] as const).map(field)}
          </details>
          <SchemaField
            schema={STUDY}
            path={[...path, "study"]}
            menu
            value={network.study?.over ?? "none"}
            onChange={(over: string) => setValue([...path, "study"], over === "none" ? undefined : { over })}
          />
          <p className="help">
            {grouped(weightsOf(recipe, size))} weights. Training takes about {duration(trainingSeconds(recipe, size))}.
          </p>
        </>
      ) : (
        <>
          <p className="help">
            The case holds a saved network{network.range && ` for strains within ±${brief(network.range)}`}. It is used
            as long as the cell stays the same.
          </p>
          {field("odd")}
          <button type="button" onClick={() => setValue([...path, "saved"], undefined)}>
            Forget it, and train anew
          </button>
        </>
      )}
      <button type="button" onClick={() => chooser.current!.click()}>
        Load a network…
      </button>
      <input
        ref={chooser}
        type="file"
        accept=".json,application/json"
        aria-label="File of a network"
        hidden
        onChange={load}
      />
    </fieldset>
  );
}
