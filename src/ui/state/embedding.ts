// How the lab behaves inside another page, as its address asks: `?embed=chosen&controls=phases.1.a,physics&theme=dark`.
import { DRAWING } from "../sharing/drawing-knob.ts";

const query = new URLSearchParams(location.search);
const mode = query.get("embed");

/** An embedded lab is a guest: it neither reads nor writes the visitor's work, and adds nothing to the history. */
export const embedded = mode !== null || self !== top;

/** The controls that the author has chosen; undefined where the whole lab is offered. */
export const chosenControls =
  mode === "none" ? [] : mode === "chosen" ? (query.get("controls") ?? "").split(",") : undefined;

export const canDraw = chosenControls?.includes(DRAWING) ?? true;

export const embedTheme = embedded ? query.get("theme") : null;
