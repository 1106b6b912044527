import { Shapes, Waves } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { brief } from "../../base/text.ts";
import type { PaneName } from "../../case/view-schema.ts";
import type { ParticlePicture } from "../../studies/concrete/picture.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { Slider } from "../space/Slider.tsx";
import { SpaceViewport } from "../space/SpaceViewport.tsx";
import { useChoice } from "../state/choices.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { useOrbitOf } from "./framing.ts";
import { carried, framedBounds, gripBodies, type GripMark } from "./hexahedra-bodies.ts";
import {
  aggregateBody,
  boundsOfPoints,
  contactBody,
  magnificationOf,
  movedPoints,
  outlineBody,
  scaleOfField,
  sizeScale,
  valuesAt,
} from "./particle-bodies.ts";
import { filmedStressScale } from "./stress-scale.ts";

/** The slider hides cracks below a share of the widest: over so many decades, and at first those below a fiftieth. */
const DECADES = 3;
const HIDING = { id: "opening", share: 0.45 };

interface Props {
  picture: ParticlePicture;
  frame: number;
  pane: PaneName;
  label: string;
  stale?: boolean;
  grips?: readonly GripMark[];
  children?: ReactNode;
}

const NO_GRIPS: GripMark[] = [];

/** Particles, and the facets or struts between them coloured by a field. */
export function ParticleView({ picture, frame, pane, label, stale, grips = NO_GRIPS, children }: Props): ReactElement {
  const { geometry, fields, displacement } = picture;
  const [fieldId, setField] = useChoice<"field", string | undefined>(pane, "field", undefined);
  const [withAggregate, setAggregate] = useChoice(pane, "aggregate", true);
  const [deformed, setDeformed] = useChoice(pane, "deformed", true);
  const [hiding, setHiding] = useChoice(pane, "level", HIDING);
  const field = fields.find(({ id }) => id === fieldId) ?? fields.at(0);
  const least = 10 ** (DECADES * (0.95 * hiding.share - 1));
  const bounds = useMemo(() => boundsOfPoints(geometry.outline), [geometry]);
  const orbit = useOrbitOf(pane, bounds);
  const scale = useMemo(() => {
    if (!field) return sizeScale(geometry);
    return field.signed && field.frames ? filmedStressScale(field) : scaleOfField(field, least);
  }, [field, least, geometry]);
  const factor = useMemo(
    () => (deformed ? magnificationOf(displacement, bounds) : 0),
    [deformed, displacement, bounds],
  );
  const framed = useMemo(() => framedBounds(bounds, grips), [bounds, grips]);

  const bodies = useMemo(() => {
    const centres = movedPoints(geometry.centres, displacement && valuesAt(displacement, frame), factor);
    const values = field && valuesAt(field, frame);
    const onNodes = field?.on === "nodes" ? { values: values!, scale } : undefined;
    return [
      ...(withAggregate || field?.on !== "cells" ? [aggregateBody(geometry, centres, onNodes)] : []),
      ...(field?.on === "cells"
        ? [contactBody(geometry, centres, { label: field.label, values: values! }, scale)]
        : []),
      ...gripBodies(carried(grips, geometry.centres, centres), bounds),
      outlineBody(geometry, factor > 0),
    ];
  }, [geometry, displacement, field, frame, factor, scale, withAggregate, grips, bounds]);

  return (
    <SpaceViewport label={label} bodies={bodies} bounds={framed} orbit={orbit} stale={stale}>
      {field && (
        <span className="view-options">
          {fields.length > 1 && (
            <Menu
              label="Field on the particles"
              choices={fields.map(({ id, label: name }) => ({ value: id, label: name }))}
              value={field.id}
              onChange={setField}
            />
          )}
          {scale.logarithmic && (
            <Slider
              label="Hide the finer cracks"
              text=""
              share={hiding.share}
              steps={20}
              onChange={(share) => setHiding({ ...HIDING, share })}
            />
          )}
          <IconButton
            icon={Shapes}
            label="Aggregate"
            pressed={withAggregate}
            onClick={() => setAggregate(!withAggregate)}
          />
          {displacement && (
            <IconButton icon={Waves} label="Deformed shape" pressed={deformed} onClick={() => setDeformed(!deformed)} />
          )}
        </span>
      )}
      {factor > 1 && <p className="caption">Displacement × {brief(factor)}</p>}
      <ColourBar label={field?.label ?? "Diameter, mm"} scale={scale} />
      {children}
    </SpaceViewport>
  );
}
