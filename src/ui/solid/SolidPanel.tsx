import type { ReactElement } from "react";
import { Segmented } from "../controls/Segmented.tsx";
import { breakIt } from "../fracture/actions.ts";
import { isFracture } from "../fracture/entries.tsx";
import { useCase } from "../state/case-store.ts";
import "../styles/solid.css";
import { choosePlastic } from "./actions.ts";
import { AlternativeFields } from "./AlternativeFields.tsx";
import { FactorFields, TestPathFields } from "./PathFields.tsx";
import { PlasticityFields } from "./PlasticityFields.tsx";
import { SchemeFields, SolidField, SolverFields } from "./SchemeFields.tsx";
import { isPlastic } from "./shape.ts";
import { solidPropsOf } from "./shown.ts";

const PART_METHODS = { cell: "FE²", network: "network", sca: "SCA", mca: "MCA", deflated: "clusters" };
const STEPS = [1, 2, 3, 5, 8, 10, 15, 20, 30, 50, 100];

/** The switch between the elastic and the plastic solid, and the settings of the latter. */
export function SolidPanel(): ReactElement {
  const document = useCase();
  const plastic = isPlastic(document);
  const props = solidPropsOf(document);
  const ownSteps = props.keys.model === "deflated" && props.keys.deflated?.integrator !== "newton";
  const choices = [
    { value: "elastic", label: "Elastic", help: "Small loads: one tensor says it all" },
    document.study === "cell"
      ? { value: "plastic", label: "Plastic: test machine", help: "Load the cell past yield, along any path" }
      : {
          value: "plastic",
          label: `Plastic: ${PART_METHODS[props.keys.model ?? "cell"]}`,
          help: "Every point of the part gets a cell with a history of its own",
        },
    ...(document.study === "hmm" && document.dimension === 2
      ? [{ value: "fracture", label: "Fracture", help: "The part is made of grains, and is loaded until it breaks" }]
      : []),
  ];
  return (
    <section aria-label="Response" className="continued solid-panel">
      <Segmented
        label="Response"
        choices={choices}
        value={plastic ? "plastic" : isFracture(document) ? "fracture" : "elastic"}
        onChange={(choice) => (choice === "fracture" ? breakIt() : choosePlastic(choice === "plastic"))}
      />
      {plastic && (
        <>
          <PlasticityFields document={document} />
          {document.study === "cell" && <TestPathFields document={document} />}
          {document.study === "hmm" && <FactorFields factors={document.macro.solid?.path} />}
          {!ownSteps && <SolidField {...props} name="steps" stops={STEPS} />}
          <SchemeFields {...props} />
          {document.study === "hmm" && <AlternativeFields document={document} />}
          {!props.keys.follow && <SolidField {...props} name="extrapolate" />}
          <SolidField {...props} name="finite" />
          <SolverFields {...props} />
        </>
      )}
    </section>
  );
}
