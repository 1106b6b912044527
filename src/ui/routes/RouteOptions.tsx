import type { ReactElement } from "react";
import { count } from "../../case/schema-tools.ts";
import { routesSchema } from "../../studies/hmm/routes/schema.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { setValue, useCase } from "../state/case-store.ts";

const SCOPES = [
  { value: "auto", label: "Auto", help: "All elements if that takes a few seconds, and else a sample" },
  { value: "all", label: "All elements", help: "Solves the whole structure by each route, however long it takes" },
  { value: "sample", label: "A sample" },
];
const ELEMENTS: Record<string, "all" | number | undefined> = { all: "all", sample: 4 };
const sampleSchema = count.meta({ title: "Elements in the sample" });

export function RouteOptions(): ReactElement | null {
  const document = useCase();
  if (document.study !== "hmm" || !document.routes) return null;
  const { elements, linearisation = "gradient" } = document.routes;
  const scope = typeof elements === "number" ? "sample" : (elements ?? "auto");
  return (
    <fieldset className="inset" aria-label="Settings of the routes">
      <Segmented
        label="Elements to compare"
        choices={SCOPES}
        value={scope}
        onChange={(next) => setValue(["routes"], { ...document.routes, elements: ELEMENTS[next] })}
      />
      {scope === "sample" && <SchemaField schema={sampleSchema} path={["routes", "elements"]} />}
      {document.physics === "elasticity" && (
        <SchemaField
          schema={routesSchema.shape.linearisation}
          path={["routes", "linearisation"]}
          value={linearisation}
          menu
        />
      )}
    </fieldset>
  );
}
