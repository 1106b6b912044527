import { type HTMLAttributes, type KeyboardEvent, type RefObject, useEffect, useEffectEvent, useRef } from "react";
import { clamp } from "../../base/arrays.ts";
import { between, distance, type Point } from "../../geometry/polygon.ts";
import { AXIS_VIEWS, HOME, type Orbit, type SpaceCamera, turned } from "./orbit.ts";

const DEGREES_PER_PIXEL = 0.45;
/** Pixels that the pointer may wander before a press becomes a drag. */
const CLICK_SLACK = 3;
/** An arrow key acts as a drag of this many pixels. */
const KEY_STEP = 20;
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOMS: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };

export interface OrbitListeners {
  /** Takes a change rather than an orbit, since several events may come between two frames. */
  onMove(change: (camera: SpaceCamera) => Orbit): void;
  onHover(pixel: Point | undefined): void;
  /** Without a pixel, the middle of the view is meant. */
  onClick(pixel?: Point): void;
}

function dragged(from: Point, to: Point, pans: boolean): (camera: SpaceCamera) => Orbit {
  const [across, up] = [from[0] - to[0], to[1] - from[1]].map((pixels) => pixels * DEGREES_PER_PIXEL);
  return (camera) => (pans ? camera.pinned(from, to) : turned(camera.orbit, across, up));
}

function changeFor({ key, shiftKey }: KeyboardEvent): ((camera: SpaceCamera) => Orbit) | undefined {
  if (key in ARROWS) return dragged([0, 0], between([0, 0], ARROWS[key], KEY_STEP), shiftKey);
  if (key in ZOOMS) return (camera) => camera.pinned(camera.middle, camera.middle, ZOOMS[key]);
  if (key === "Home" || key === "0") return () => HOME;
  const view = AXIS_VIEWS[["x", "y", "z"].indexOf(key.toLowerCase())];
  return view && (({ orbit }) => ({ ...orbit, ...view }));
}

/** Turns pointer, wheel and key events into orbiting, panning and zooming. */
export function useOrbiting(
  element: RefObject<HTMLElement | null>,
  { onMove, onHover, onClick }: OrbitListeners,
): HTMLAttributes<HTMLElement> {
  const presses = useRef(new Map<number, { pixel: Point; pans: boolean; moved: boolean }>());
  const pixelOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Point => {
    const corner = element.current!.getBoundingClientRect();
    return [clientX - corner.left, clientY - corner.top];
  };

  const onWheel = useEffectEvent((event: WheelEvent) => {
    // The wheel scrolls the page until the user has turned to this viewport.
    if (!event.ctrlKey && document.activeElement !== element.current) return;
    event.preventDefault();
    const pixel = pixelOf(event);
    onMove((camera) => camera.pinned(pixel, pixel, Math.exp(clamp(-event.deltaY / 300, -0.25, 0.25))));
  });
  useEffect(() => {
    const listening = new AbortController();
    element.current!.addEventListener("wheel", onWheel, { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, [element]);

  return {
    onPointerDown(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      presses.current.set(event.pointerId, { pixel: pixelOf(event), pans: event.button > 0, moved: false });
    },
    onPointerMove(event) {
      const press = presses.current.get(event.pointerId);
      const to = pixelOf(event);
      if (!press) return onHover(to);
      const from = press.pixel;
      press.moved ||= distance(from, to) > CLICK_SLACK;
      if (!press.moved) return;
      press.pixel = to;
      onHover(undefined);
      const other = [...presses.current.values()].find((candidate) => candidate !== press);
      if (!other) return onMove(dragged(from, to, press.pans || event.shiftKey));
      other.moved = true;
      const fixed = other.pixel;
      const factor = distance(to, fixed) / distance(from, fixed);
      if (factor > 0 && factor < Infinity)
        onMove((camera) => camera.pinned(between(from, fixed, 0.5), between(to, fixed, 0.5), factor));
    },
    onPointerUp(event) {
      const press = presses.current.get(event.pointerId);
      presses.current.delete(event.pointerId);
      if (!press || press.moved || press.pans) return;
      onHover(press.pixel);
      onClick(press.pixel);
    },
    onPointerCancel: (event) => presses.current.delete(event.pointerId),
    // A finger leaves as it lifts, and its readout is to stay.
    onPointerLeave: (event) => event.pointerType === "touch" || onHover(undefined),
    onBlur: () => onHover(undefined),
    onContextMenu: (event) => event.preventDefault(),
    onKeyDown(event) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const change = changeFor(event);
      if (change) onMove(change);
      else if (event.key === "Enter") onClick();
      else return;
      event.preventDefault();
    },
  };
}
