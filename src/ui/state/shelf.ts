// What a switch of material, physics or dimension took out of the case, so that switching back restores it.
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { MicroSpec } from "../../micro/medium/medium.ts";
import type { Case, Settings } from "../../studies/registry.ts";
import { switchMicroKind, withMaterial } from "../edits/material.ts";
import { switchDimension, switchPhysics } from "../edits/physics.ts";
import { sharesBoundaries } from "../edits/structure-switch.ts";
import { changeSettings, switchStudy } from "../edits/study.ts";
import { currentCase, edit, useCaseStore } from "./case-store.ts";
import { showProblem } from "./view-store.ts";

const shelf = new Map<string, Case>();

useCaseStore.subscribe((state, before) => state.opening !== before.opening && shelf.clear());

/** Shelves the case under `from`, and changes it given what was shelved under `to`. True if there was something. */
function exchange(from: string, to: string, change: (document: Case, shelved: Case | undefined) => Case): boolean {
  const document = currentCase();
  edit(() => change(document, shelf.get(to)));
  shelf.set(from, document);
  return shelf.has(to);
}

export function chooseMicroKind(kind: MicroSpec["kind"]): boolean {
  const { dimension, micro } = currentCase();
  return exchange(`${dimension} ${micro.kind}`, `${dimension} ${kind}`, (document, shelved) => {
    if (!shelved) return switchMicroKind(document, kind);
    const restored = { ...withMaterial(document, shelved.micro, shelved.phases), units: shelved.units };
    return shelved.study === document.study ? { ...restored, resolution: shelved.resolution } : restored;
  });
}

/** Turns the present cell, as it is at x, into shapes or pixels, whatever of that kind was shelved. */
export function convertCell(kind: "shapes" | "pixels", x: readonly number[]): void {
  const { dimension, micro } = currentCase();
  try {
    exchange(`${dimension} ${micro.kind}`, `${dimension} ${kind}`, (document) => switchMicroKind(document, kind, x));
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
    changeSettings(switchPhysics(document, physics), "hmm", (settings) => {
      const earlier = structureOf(shelved);
      restored = earlier !== undefined && sharesBoundaries(earlier, settings.macro);
      if (!restored) return settings;
      const { boundary, source, time } = earlier!;
      return { ...settings, macro: { ...settings.macro, boundary, source, time } };
    }),
  );
  return restored;
}

export function chooseDimension(dimension: 1 | 2 | 3): boolean {
  return exchange(`${currentCase().dimension}D`, `${dimension}D`, (document, shelved) =>
    shelved ? switchStudy(shelved, document.study) : switchDimension(document, dimension),
  );
}
