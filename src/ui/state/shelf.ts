// What a switch of material, physics or dimension took out of the case, so that switching back restores it.
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { BASE_REGION } from "../../geometry/mesh.ts";
import type { MicroSpec } from "../../micro/medium/medium.ts";
import type { Case, Settings } from "../../studies/registry.ts";
import { isSwept } from "../../studies/vary/swept-case.ts";
import { readyForFlow } from "../edits/flow.ts";
import { switchMicroKind, withMaterial } from "../edits/material.ts";
import { switchDimension, switchPhysics } from "../edits/physics.ts";
import { ownRegions } from "../edits/regions.ts";
import { sharesBoundaries } from "../edits/structure-switch.ts";
import { changeSettings, switchStudy } from "../edits/study.ts";
import { currentCase, edit, useCaseStore } from "./case-store.ts";
import { showProblem, toast } from "./view-store.ts";

const shelf = new Map<string, Case>();

useCaseStore.subscribe((state, before) => state.opening !== before.opening && shelf.clear());

/** Shelves the case under `from`, and changes it given what was shelved under `to`. True if there was something. */
function exchange(from: string, to: string, change: (document: Case, shelved: Case | undefined) => Case): boolean {
  const document = currentCase();
  edit(() => change(document, shelf.get(to)));
  shelf.set(from, document);
  return shelf.has(to);
}

/** Each region has a place of its own, so that none is handed the cell of another. */
function placeOfCell(kind = currentCase().micro.kind): string {
  const document = currentCase();
  const structure = document.study === "hmm" ? document : document.drafts?.hmm;
  const [region = BASE_REGION] = structure ? ownRegions(structure) : [];
  return `${document.dimension} ${kind} in ${region}`;
}

export function chooseMicroKind(kind: MicroSpec["kind"]): boolean {
  return exchange(placeOfCell(), placeOfCell(kind), (document, shelved) => {
    if (!shelved) return switchMicroKind(document, kind);
    const restored = { ...withMaterial(document, shelved.micro, shelved.phases), units: shelved.units };
    if (shelved.study !== document.study) return restored;
    const sweep = isSwept(shelved) && isSwept(document) && shelved.physics === document.physics;
    return { ...restored, resolution: shelved.resolution, ...(sweep && { vary: shelved.vary }) } as Case;
  });
}

/** Turns the present cell, as it is at x, into shapes or pixels, whatever of that kind was shelved. */
export function convertCell(kind: "shapes" | "pixels", x: readonly number[]): void {
  try {
    exchange(placeOfCell(), placeOfCell(kind), (document) => switchMicroKind(document, kind, x));
  } catch (error) {
    showProblem(`The cell cannot be turned into ${kind}`, error);
  }
}

function structureOf(document: Case | undefined): Settings<"hmm">["macro"] | undefined {
  return document?.study === "hmm" ? document.macro : document?.drafts?.hmm?.macro;
}

export function choosePhysics(physics: PhysicsKind): boolean {
  const { dimension, physics: former } = currentCase();
  let restored = false;
  exchange(`${dimension} ${former}`, `${dimension} ${physics}`, (document, shelved) =>
    changeSettings(
      switchPhysics(physics === "flow" ? readyForFlow(document) : document, physics),
      "hmm",
      (settings) => {
        const earlier = structureOf(shelved);
        restored = earlier !== undefined && sharesBoundaries(earlier, settings.macro);
        restored &&= shelved?.dimension === (physics === "flow" ? 2 : dimension);
        if (!restored) return settings;
        const { boundary, source, time } = earlier!;
        return { ...settings, macro: { ...settings.macro, boundary, source, time } };
      },
    ),
  );
  return restored;
}

/** The case from which a switch of dimension made another. While that one is untouched, it holds no work of its own. */
const origins = new WeakMap<Case, Case>();

function convertDimension(origin: Case, dimension: 1 | 2 | 3): void {
  edit(() => switchDimension(origin, dimension));
  if (origin.dimension !== dimension) origins.set(currentCase(), origin);
}

/** Brings back the user's own case of that dimension if there is one, and otherwise converts the present case. */
export function chooseDimension(dimension: 1 | 2 | 3): void {
  const document = currentCase();
  const { study, physics, title, dimension: former } = document;
  const origin = origins.get(document) ?? document;
  const shelved = shelf.get(`${dimension}D`);
  if (origin.dimension === dimension) edit(() => origin);
  else if (shelved) {
    shelf.set(`${dimension} ${shelved.physics}`, shelved);
    edit(() => ({ ...switchPhysics(switchStudy(shelved, study), physics), title }));
    const convert = { label: `Convert the ${former}D case instead`, act: () => convertDimension(document, dimension) };
    toast(`Your earlier ${dimension}D case is back.`, convert);
  } else {
    convertDimension(origin, dimension);
    const part = study === "hmm" ? ", with a part to match" : "";
    toast(`The case is now ${dimension}D${part}. Switching back restores yours.`);
  }
  if (origin === document) shelf.set(`${former}D`, document);
}
