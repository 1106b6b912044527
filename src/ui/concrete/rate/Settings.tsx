import type { ReactElement } from "react";
import { positive } from "../../../case/schema-tools.ts";
import { DIRECTION_NAMES } from "../../../studies/concrete/rate/labels.ts";
import { SECTIONS } from "../../../studies/concrete/schema.ts";
import { sectionOf } from "../../../studies/concrete/settings.ts";
import { prism } from "../../../studies/concrete/specimens.ts";
import { SchemaField } from "../../controls/SchemaField.tsx";
import type { SpecimenPlace } from "../experiment-views.ts";
import { ListSetting, Setting, TickSetting } from "../fields.tsx";
import { editSpecimen } from "../specimen/edits.ts";
import { specimenOf } from "../specimen/stand-in.ts";
import { useConcrete } from "../state.ts";
import { JumpList } from "./JumpControls.tsx";

const RATES = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];
const SENSITIVITIES = [0, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2];
const LENGTHS = [40, 60, 80, 120, 160, 200, 240, 320];
const DIRECTIONS = [-90, -60, -45, -30, -20, -10, 0, 15, 30, 45, 60, 75, 90];
const LENGTH = positive.meta({
  title: "Length, mm",
  description: "The longer it is, the longer a wave takes to cross.",
});

const DOG_BONE = [0, 25, 45, 95, 115, 140].map((y, corner) => [corner === 2 || corner === 3 ? 10 : 0, y]);

export const PRISMS: SpecimenPlace = {
  section: "prism",
  reverses: (document) =>
    document.experiment === "creep"
      ? sectionOf(document, "creep").stress < 0
      : sectionOf(document, "prism").direction === "compression",
  presets: {
    "Prism, 40 × 40 × 80": prism(40, 80),
    "Bar, 40 × 40 × 240": prism(40, 240),
    "The paper's prism, 60 × 60 × 240": prism(60, 240),
    "Dog bone": {
      shapes: [
        {
          type: "path",
          name: "bone",
          role: "add",
          points: [...DOG_BONE.map(([x, y]) => [60 - x, y]), ...DOG_BONE.toReversed()],
        },
      ],
      thickness: 30,
      grips: [
        { on: "bone:12", move: [0, 0] },
        { on: "bone:6", move: [0, 1] },
      ],
    },
  },
};

/** Only a plain rectangle that is held by its sides has a length to change. */
function LengthKnob(): ReactElement | null {
  const { shapes, grips } = specimenOf(useConcrete(), PRISMS);
  const [shape] = shapes;
  if (shapes.length > 1 || shape.type !== "rectangle" || grips.some(({ at }) => at)) return null;
  const along = grips.some(({ move }) => move[0]) ? 0 : 1;
  return (
    <SchemaField
      schema={LENGTH}
      path={["prism", "specimen", "shapes", 0, "size"]}
      value={shape.size[along]}
      stops={LENGTHS}
      onChange={(length: number) =>
        editSpecimen(PRISMS, () => ({ shapes: [{ ...shape, size: shape.size.with(along, length) }] }), "length")
      }
    />
  );
}

function Sensitivity(): ReactElement {
  return <Setting group="lattice" name="c1" stops={SENSITIVITIES} />;
}

export function PrismKnobs(): ReactElement {
  return (
    <>
      <Setting group="prism" name="direction" />
      <Setting group="prism" name="rate" stops={RATES} />
      <Setting group="prism" name="inertia" />
      <Sensitivity />
      <LengthKnob />
      <JumpList />
      <details>
        <summary>Testing machine</summary>
        {["ramp", "platen", "strain", "step"].map((name) => (
          <Setting key={name} group="prism" name={name} />
        ))}
      </details>
    </>
  );
}

export function DifKnobs(): ReactElement {
  return (
    <>
      <ListSetting group="dif" name="rates" />
      <Setting group="dif" name="reference" />
      <TickSetting group="dif" name="directions" choices={DIRECTION_NAMES} />
      <Setting group="dif" name="inertia" />
      <h2>The filmed test</h2>
      <PrismKnobs />
    </>
  );
}

export function NotchedKnobs(): ReactElement {
  return (
    <>
      <ListSetting group="notched" name="speeds" />
      <Setting group="notched" name="travel" />
      <Sensitivity />
      <JumpList />
    </>
  );
}

export function StrutKnobs(): ReactElement {
  return (
    <>
      <Setting group="strut" name="rate" stops={RATES} />
      <Setting group="strut" name="omega" stops={DIRECTIONS} />
      <Sensitivity />
      <Setting group="strut" name="length" stops={[2, 3, 5, 7.5, 10, 15, 20, 30, 50]} />
      <Setting group="strut" name="mortar" />
      <Setting group="strut" name="strain" />
      <JumpList />
    </>
  );
}

export function CreepKnobs(): ReactElement {
  return (
    <>
      <Setting group="creep" name="stress" stops={[-18, -17, -16, -14, -12, -10, -7.5, -5, -2.5, 0.5, 1, 1.5]} />
      <Setting group="lattice" name="age" stops={[1, 3, 7, 14, 28, 90, 365, 3650]} />
      <Setting group="creep" name="days" stops={[1, 10, 100, 1000, 10_000]} />
      <Setting group="creep" name="unload" />
    </>
  );
}

export function StrutPanel(): ReactElement {
  const { experiment } = useConcrete();
  const creeps = experiment === "creep";
  const elsewhere = ["sigmaT", "Gt", "creep", ...(creeps ? ["age", "steps"] : ["c1"])];
  const unused = [
    ...(experiment === "strut" ? ["steps"] : []),
    ...(["prism", "dif"].includes(experiment) ? [] : ["density"]),
  ];
  return (
    <>
      <section aria-label="Struts">
        <h2>Struts</h2>
        <Setting group="lattice" name="sigmaT" />
        <Setting group="lattice" name="Gt" />
        {!creeps && <Setting group="lattice" name="creep" menu />}
      </section>
      <details>
        <summary>Advanced</summary>
        {Object.keys(SECTIONS.lattice.shape)
          .filter((name) => !elsewhere.includes(name) && !unused.includes(name))
          .map((name) => (
            <Setting key={name} group="lattice" name={name} />
          ))}
      </details>
    </>
  );
}
