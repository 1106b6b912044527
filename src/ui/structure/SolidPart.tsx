import { type ReactElement, type ReactNode, useMemo, useRef } from "react";
import { InputError } from "../../base/errors.ts";
import { centreOf, type Mesh, meshBounds, nodesOf } from "../../geometry/mesh.ts";
import { facetNormal } from "../../geometry/meshers/patches.ts";
import { type BoundaryCondition, facetsOf } from "../../macro/conditions.ts";
import { type ComponentSources, MacroFormula } from "../../macro/macro-formula.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { HOME, type Orbit } from "../space/orbit.ts";
import { type Mark, PartView } from "../space/PartView.tsx";
import { useCaseStore } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { useView } from "../state/view-store.ts";
import { select, useEditor } from "./editor-store.ts";
import { openWindowAt } from "./open-window.ts";
import type { Parts } from "./picking.ts";
import { qualityOfShown } from "./QualityReadout.tsx";
import type { StructurePicture } from "./use-structure-picture.ts";

function marksOf(mesh: Mesh, condition: BoundaryCondition): Mark[] {
  const { value, flux, transfer, traction, pressure, periodic } = condition;
  try {
    const facets = facetsOf(mesh, condition, []);
    const middle = nodesOf(mesh.facets, facets[facets.length >> 1]);
    const there = (source: ComponentSources): number[] =>
      [source].flat().map((part) => new MacroFormula(part ?? 0, 3, []).at(centreOf(mesh, middle))[0]);
    if (periodic !== undefined)
      return [{ facets: [...facets, ...facetsOf(mesh, { on: periodic }, [])], kind: "periodic" }];
    if (value !== undefined) return [{ facets, kind: "support" }];
    if (transfer !== undefined) return [{ facets, kind: "robin" }];
    if (traction !== undefined) return [{ facets, kind: "load", direction: there(traction) }];
    const outwards = there(flux ?? pressure ?? 0)[0] < 0;
    return [
      {
        facets,
        kind: flux === undefined ? "load" : "flux",
        direction: outwards ? facetNormal(mesh, middle) : undefined,
      },
    ];
  } catch (error) {
    // The run reports the fault.
    if (error instanceof InputError) return [];
    throw error;
  }
}

interface Props {
  document: HmmDocument;
  parts: Parts;
  picture: StructurePicture & { mesh: Mesh };
  deformed: boolean;
  /** What a click picks. */
  picks: "face" | "point";
  children: ReactNode;
}

/** A 3D part, whose faces are picked for supports and loads, and whose points for their windows. */
export function SolidPart({ document, parts, picture, deformed, picks, children }: Props): ReactElement {
  const { mesh, field, solution, stale } = picture;
  const { selection, showWorst, fits } = useEditor();
  const opening = useCaseStore((state) => state.opening);
  const picked = useView((view) => view.picked);
  const adding = useRef(false);
  const { boundary } = document.macro;
  const marks = useMemo(() => boundary.flatMap((condition) => marksOf(mesh, condition)), [mesh, boundary]);
  const highlighted = useMemo(
    () => selection.edges.flatMap((name) => mesh.boundaries.get(name) ?? []),
    [mesh, selection],
  );
  const extent = useMemo(
    () => JSON.stringify(meshBounds(mesh), (_, value) => (typeof value === "number" ? value.toPrecision(1) : value)),
    [mesh],
  );
  const fitKey = `${opening} ${fits} ${extent}`;
  const orbit = useChoice<"orbit", Orbit>("part", "orbit", HOME, fitKey);

  function pickFace(facet: number): void {
    const face = parts.edges.find(({ name }) => mesh.boundaries.get(name)?.includes(facet));
    // The shapes of a plain extrusion share their two ends.
    const end =
      parts.figures.length > 0 &&
      parts.figures.every(({ z }) => !z) &&
      face?.names.find((name) => name === "front" || name === "back");
    const run = face?.start && parts.runs[face.start.shape][face.start.vertex];
    const group = parts.edges.filter((other) =>
      end
        ? other.names.includes(end)
        : other === face || (other.start?.shape === face?.start?.shape && run?.includes(other.start!.vertex)),
    );
    select({ edges: [...new Set([...(adding.current ? selection.edges : []), ...group.map(({ name }) => name)])] });
  }

  return (
    <div className="solid-part" onPointerDownCapture={(event) => (adding.current = event.shiftKey)}>
      <PartView
        mesh={mesh}
        field={field}
        displacement={solution?.displacement}
        {...picture.loaded}
        deformed={deformed}
        stale={stale}
        {...{ fitKey, orbit }}
        marks={marks}
        highlighted={highlighted}
        picked={showWorst ? qualityOfShown(mesh).worst.point : picked}
        onPick={({ point, facet }) =>
          picks === "face" && facet !== undefined ? pickFace(facet) : openWindowAt(mesh, point)
        }
      >
        {children}
      </PartView>
    </div>
  );
}
