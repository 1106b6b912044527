import { Waves } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { brief } from "../../base/text.ts";
import type { HexahedraPicture } from "../../studies/concrete/picture.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { SpaceViewport } from "../space/SpaceViewport.tsx";
import { useChoice } from "../state/choices.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import type { ColourScale } from "../viewport/layers.ts";
import { useOrbitOf } from "./framing.ts";
import {
  carried,
  framedBounds,
  gripBodies,
  type GripMark,
  hexahedraBody,
  jointsBody,
  pickedBody,
  TRIANGLES_PER_HEXAHEDRON,
} from "./hexahedra-bodies.ts";
import { ELASTIC, ENRICHED, MODELS } from "./palette.ts";
import { boundsOfPoints, magnificationOf, movedPoints, scaleOfField, valuesAt } from "./particle-bodies.ts";

const MODEL_SCALE: ColourScale = { map: MODELS, range: [0, 1] };
const MODEL = { value: "model", label: "Elastic or RVE" };
/** Of the widest crack, where the scale of openings starts. */
const LEAST_OPENING = 0.01;

interface Props {
  picture: HexahedraPicture;
  frame: number;
  grips: readonly GripMark[];
  picked: number | undefined;
  onPick(cell: number): void;
  stale: boolean;
}

/** The macro mesh, in which each hexahedron turns red as it gets its RVE. */
export function HexahedraView({ picture, frame, grips, picked, onPick, stale }: Props): ReactElement {
  const { geometry, attachedAt, fields, displacement } = picture;
  const [fieldId, setField] = useChoice<"field", string | undefined>("part", "field", undefined);
  const [deformed, setDeformed] = useChoice("part", "deformed", true);
  const field = fields.find(({ id }) => id === fieldId);
  const bounds = useMemo(() => boundsOfPoints(geometry.nodes), [geometry]);
  const orbit = useOrbitOf("part", bounds);
  const scale = useMemo(() => (field ? scaleOfField(field, LEAST_OPENING) : MODEL_SCALE), [field]);
  const factor = useMemo(
    () => (deformed ? magnificationOf(displacement, bounds) : 0),
    [deformed, displacement, bounds],
  );
  const framed = useMemo(() => framedBounds(bounds, grips), [bounds, grips]);
  const enriched = useMemo(() => attachedAt.map((first) => Number(first >= 0 && first <= frame)), [attachedAt, frame]);

  const bodies = useMemo(() => {
    const nodes = movedPoints(geometry.nodes, displacement && valuesAt(displacement, frame), factor);
    const values = field && valuesAt(field, frame);
    const describe = (cell: number): string =>
      `Element ${cell + 1}: ${enriched[cell] ? "click to open its RVE" : "elastic"}` +
      (values ? `\n${field.label} = ${figure(values[cell])}` : "");
    const levels = scale.logarithmic ? values!.map((value) => (value > 0 ? Math.log10(value) : NaN)) : values;
    return [
      hexahedraBody(nodes, geometry.cells, { values: levels ?? enriched, scale }, describe),
      jointsBody(nodes, geometry.cells),
      ...(picked === undefined ? [] : [pickedBody(nodes, geometry.cells, picked)]),
      ...gripBodies(carried(grips, geometry.nodes, nodes), bounds),
    ];
  }, [geometry, displacement, field, frame, factor, scale, enriched, picked, grips, bounds]);

  const count = enriched.reduce((total, own) => total + own, 0);
  return (
    <SpaceViewport
      label="Hexahedra"
      bodies={bodies}
      bounds={framed}
      orbit={orbit}
      stale={stale}
      onPick={({ triangle }) => onPick(Math.floor(triangle / TRIANGLES_PER_HEXAHEDRON))}
    >
      <span className="view-options">
        <Menu
          label="Field on the hexahedra"
          choices={[MODEL, ...fields.map(({ id, label }) => ({ value: id, label }))]}
          value={field?.id ?? MODEL.value}
          onChange={(id) => setField(id === MODEL.value ? undefined : id)}
        />
        <IconButton icon={Waves} label="Deformed shape" pressed={deformed} onClick={() => setDeformed(!deformed)} />
      </span>
      {factor > 1 && <p className="caption">Displacement × {brief(factor)}</p>}
      {field ? (
        <ColourBar label={field.label} scale={scale} />
      ) : (
        <p className="caption model-key">
          <i style={{ background: ELASTIC }} /> {attachedAt.length - count} elastic{" "}
          <i style={{ background: ENRICHED }} /> {count} with an RVE
        </p>
      )}
    </SpaceViewport>
  );
}
