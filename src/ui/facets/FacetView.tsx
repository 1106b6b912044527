import { type ReactElement, useMemo, useState } from "react";
import { grouped } from "../../base/text.ts";
import { countOf, type Mesh } from "../../geometry/mesh.ts";
import { Slider } from "../space/Slider.tsx";
import { SpaceViewport, useOrbit } from "../space/SpaceViewport.tsx";
import "../styles/facets.css";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { FacetGraph } from "./facet-bodies.ts";

const MAGNIFICATIONS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];
/** Unless the user chooses, jumps are magnified until a facet strays by about this share of the graph's height. */
const VISIBLE = 0.06;
/** Roughness under this is the rounding of a field in single precision. */
const ROUNDING = 1e-6;
const MOST_CELLS = 20_000;

interface Props {
  /** A plane mesh of triangles or quads of any degree, in which each cell has nodes of its own. */
  mesh: Mesh;
  /** One for each node. */
  values: ArrayLike<number>;
  /** Points of the plane, two numbers each, that are marked on the facets. */
  markers?: ArrayLike<number>;
  /** The name of the field. */
  symbol?: string;
  stale?: boolean;
}

function fittingStop({ roughness }: FacetGraph): number {
  const stop = MAGNIFICATIONS.findLastIndex((times) => times * roughness <= VISIBLE);
  return roughness > ROUNDING ? Math.max(0, stop) : 0;
}

function Facets({ mesh, values, markers, symbol = "u", stale }: Props): ReactElement {
  const graph = useMemo(() => new FacetGraph(mesh, values, markers), [mesh, values, markers]);
  const [chosen, setChosen] = useState<number>();
  const stop = chosen ?? fittingStop(graph);
  const bodies = useMemo(() => graph.bodies(MAGNIFICATIONS[stop], symbol), [graph, stop, symbol]);
  const orbit = useOrbit("");
  const steps = MAGNIFICATIONS.length - 1;
  return (
    <div className="facets">
      <SpaceViewport
        label={`The facets of ${symbol}`}
        bodies={bodies}
        bounds={graph.bounds}
        fill={1.3}
        orbit={orbit}
        stale={stale}
      >
        <ColourBar label={symbol} scale={graph.scale} />
      </SpaceViewport>
      <Slider
        label="Jump magnifier"
        symbol="Jumps"
        text={`× ${grouped(MAGNIFICATIONS[stop])}`}
        share={stop / steps}
        steps={steps}
        onChange={(share) => setChosen(Math.round(share * steps))}
      />
    </div>
  );
}

/** A field that may jump, as a graph of separate facets that can be turned. Blue walls fill the magnified jumps. */
export function FacetView(props: Props): ReactElement {
  if (countOf(props.mesh.cells) <= MOST_CELLS) return <Facets {...props} />;
  return <p className="help">Facets are drawn for up to {grouped(MOST_CELLS)} elements. Use a coarser mesh.</p>;
}
