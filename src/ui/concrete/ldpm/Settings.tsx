import type { ReactElement } from "react";
import { SECTIONS } from "../../../studies/concrete/schema.ts";
import { sectionOf } from "../../../studies/concrete/settings.ts";
import { ListSetting, Setting, TickSetting } from "../fields.tsx";
import { useConcrete } from "../state.ts";
import { LOAD_NAMES } from "./CellCards.tsx";
import { OwnLoad } from "./OwnLoad.tsx";

const SIZES = [15, 20, 25, 30, 35, 40, 50, 60, 75];
const BASELINES = { everywhere: "Compare with RVEs everywhere", particles: "Compare with the full particle model" };
/** The facet's keys that have a slider. The others are under "Advanced". */
const SLIDERS = {
  alpha: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1],
  lt: [50, 75, 100, 150, 200, 300, 500, 750, 1000, 2000],
  sigmaT: [2, 2.5, 3, 3.45, 4, 5, 6],
};

export function ElasticKnobs(): ReactElement {
  return (
    <>
      <ListSetting group="elastic" name="sizes" />
      <Setting group="elastic" name="samples" stops={[1, 2, 3, 5, 7, 10, 15, 20]} />
      <Setting group="rve" name="kind" />
    </>
  );
}

export function PathKnobs(): ReactElement {
  const { sizes, loads } = sectionOf(useConcrete(), "paths");
  return (
    <>
      <TickSetting group="paths" name="loads" choices={LOAD_NAMES} />
      {loads.includes("custom") && <OwnLoad />}
      {!sizes && <Setting group="rve" name="size" stops={SIZES} />}
      <ListSetting group="paths" name="sizes" placeholder="several, to compare" />
      <Setting group="paths" name="samples" />
      <Setting group="paths" name="reach" />
    </>
  );
}

export function SurfaceKnobs(): ReactElement {
  return (
    <>
      <Setting group="rve" name="size" stops={SIZES} />
      <Setting group="rve" name="kind" />
    </>
  );
}

export function StructureKnobs(): ReactElement {
  return (
    <>
      <Setting group="rve" name="size" />
      <Setting group="structure" name="threshold" stops={[0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5, 2, 3]} />
      <TickSetting group="structure" name="baselines" choices={BASELINES} />
    </>
  );
}

export function FacetPanel(): ReactElement {
  const { experiment } = useConcrete();
  const elastic = experiment === "elastic";
  const others = Object.keys(SECTIONS.facet.shape).filter((name) => !(name in SLIDERS) && name !== "E0");
  return (
    <>
      <section aria-label="Facets">
        <h2>Facets</h2>
        <Setting group="facet" name="E0" />
        {Object.entries(SLIDERS)
          .filter(([name]) => !elastic || name === "alpha")
          .map(([name, stops]) => (
            <Setting key={name} group="facet" name={name} stops={stops} />
          ))}
      </section>
      {!elastic && (
        <details>
          <summary>Advanced</summary>
          {experiment !== "surface" && <Setting group="rve" name="kind" />}
          {experiment === "paths" && <Setting group="paths" name="steps" />}
          {experiment === "structure" &&
            ["realizations", "steps", "substeps"].map((name) => <Setting key={name} group="structure" name={name} />)}
          {others.map((name) => (
            <Setting key={name} group="facet" name={name} />
          ))}
        </details>
      )}
    </>
  );
}
