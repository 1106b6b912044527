import {
  type HTMLAttributes,
  type PointerEvent,
  type RefObject,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from "react";
import { between, distance, type Point } from "../../geometry/polygon.ts";
import type { Camera } from "./camera.ts";
import { ZOOM_STEP } from "./Fittings.tsx";

/** A place of the pointer in the model, with the length of a screen pixel there. */
export interface Pointer {
  at: number[];
  pixel: number;
  /** How near, in the model, counts as touching. */
  reach: number;
  shift: boolean;
}

export interface Drag {
  move(pointer: Pointer): void;
  end?(pointer: Pointer): void;
}

/** What a viewport's present tool does with the pointer. */
export interface Tool {
  /** Returns a drag to take the pointer; otherwise dragging pans. A press that does not move is a click either way. */
  press?(pointer: Pointer): Drag | undefined;
  click?(pointer: Pointer): void;
  doubleClick?(pointer: Pointer): void;
  /** The pointer has moved, with no button down. */
  hover?(): void;
  cursor?(pointer: Pointer): string | undefined;
  /** Returns true if it used the key. */
  key?(key: string, pixel: number, shift: boolean): boolean;
  /** The same for a letter, in lower case, pressed with Ctrl or ⌘. */
  command?(letter: string): boolean;
  /** What its keys do, in a sentence or two. */
  keys?: string;
}

/** Pixels that the pointer may wander before a press becomes a drag. */
const CLICK_SLACK = 3;
/** The same for a finger that may yet turn out to scroll the page, which the browser tells only after some way. */
const SCROLL_SLACK = 18;

/** In pixels of the screen. */
const PANS: Record<string, Point> = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] };
const ZOOMS: Record<string, number> = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };
const VIEW_KEYS = "Arrows pan, + and − zoom.";

/** Where a key that the tool has no use for takes the camera. */
function steered(camera: Camera, key: string): Camera | undefined {
  if (!Object.hasOwn(PANS, key) && !Object.hasOwn(ZOOMS, key)) return undefined;
  const [right, down] = PANS[key] ?? [0, 0];
  return camera.pinned(camera.centre, [camera.width / 2 + right, camera.height / 2 + down], ZOOMS[key]);
}

interface Press {
  screen: Point;
  model: Point;
  drag: Drag | undefined;
  moved: boolean;
  /** A finger on nothing that the tool takes, in a viewport that the user has not turned to. */
  mayScroll: boolean;
}

/** Turns pointer and wheel events into a tool's calls, panning and zooming. */
export function useGestures(
  element: RefObject<HTMLElement | null>,
  camera: Camera,
  setCamera: (camera: Camera) => void,
  tool: Tool,
  setHover: (pointer: Pointer | undefined) => void,
): HTMLAttributes<HTMLElement> & { "data-arrived"?: true } {
  const [arrived, setArrived] = useState<true>();
  const presses = useRef(new Map<number, Press>());
  const screenOf = (event: { clientX: number; clientY: number }): Point => {
    const { left, top } = element.current!.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const pointerOf = (event: {
    clientX: number;
    clientY: number;
    shiftKey: boolean;
    pointerType?: string;
  }): Pointer => ({
    at: camera.toModel(screenOf(event)),
    pixel: camera.pixel,
    reach: (event.pointerType === "touch" ? 16 : 8) * camera.pixel,
    shift: event.shiftKey,
  });

  const zoom = useEffectEvent((event: WheelEvent) => {
    // The wheel scrolls the page until the user has turned to this viewport.
    if (!event.ctrlKey && document.activeElement !== element.current) return;
    event.preventDefault();
    const screen = screenOf(event);
    setCamera(
      camera.pinned(
        camera.toModel(screen),
        screen,
        Math.exp(-Math.sign(event.deltaY) * Math.min(0.25, Math.abs(event.deltaY) / 300)),
      ),
    );
  });
  useEffect(() => {
    const listening = new AbortController();
    const options = { passive: false, signal: listening.signal };
    function keepFinger(event: TouchEvent): void {
      const [press, second] = presses.current.values();
      if (event.cancelable && press && (second || !press.mayScroll)) event.preventDefault();
    }
    element.current!.addEventListener("wheel", zoom, options);
    element.current!.addEventListener("touchmove", keepFinger, options);
    return () => listening.abort();
  }, [element]);

  function onPointerMove(event: PointerEvent): void {
    const press = presses.current.get(event.pointerId);
    setHover(pointerOf(event));
    if (!press) return tool.hover?.();
    const screen = screenOf(event);
    press.moved ||=
      distance(screen, press.screen) > (press.mayScroll && presses.current.size === 1 ? SCROLL_SLACK : CLICK_SLACK);
    if (!press.moved) return;
    press.screen = screen;
    const other = [...presses.current.values()].find((candidate) => candidate !== press);
    if (other) {
      other.moved = true;
      const factor = (distance(screen, other.screen) * camera.pixel) / distance(press.model, other.model);
      if (factor > 0 && factor < Infinity) {
        setCamera(camera.pinned(between(press.model, other.model, 0.5), between(screen, other.screen, 0.5), factor));
      }
    } else if (press.drag) {
      press.drag.move(pointerOf(event));
    } else {
      setCamera(camera.pinned(press.model, screen));
    }
  }

  return {
    "aria-description": tool.keys ?? VIEW_KEYS,
    "data-arrived": arrived,
    onKeyUp: ({ key }) => key === "Tab" && setArrived(true),
    onBlur: () => setArrived(undefined),
    onPointerMove,
    onPointerDown(event) {
      if (event.button > 1) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const pointer = pointerOf(event);
      const drag = event.button === 0 && presses.current.size === 0 ? tool.press?.(pointer) : undefined;
      const mayScroll =
        event.pointerType === "touch" &&
        !event.currentTarget.matches(":focus-within") &&
        (tool.cursor?.(pointer) ?? "default") === "default";
      presses.current.set(event.pointerId, {
        screen: screenOf(event),
        model: pointer.at,
        drag,
        moved: false,
        mayScroll,
      });
    },
    onPointerUp(event) {
      const press = presses.current.get(event.pointerId);
      presses.current.delete(event.pointerId);
      if (press?.moved) press.drag?.end?.(pointerOf(event));
      else if (press && event.button === 0) tool.click?.(pointerOf(event));
    },
    onPointerCancel(event) {
      const press = presses.current.get(event.pointerId);
      presses.current.delete(event.pointerId);
      // The event has no position. A drag that is left open would leave its band on the picture.
      if (press?.moved && press.mayScroll) press.drag?.end?.({ ...pointerOf(event), at: camera.toModel(press.screen) });
    },
    onPointerLeave: () => setHover(undefined),
    onDoubleClick: (event) => tool.doubleClick?.(pointerOf(event)),
    onKeyDown(event) {
      const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
      setArrived(undefined);
      // Alt and an arrow is the browser's Back or Forward.
      if (altKey && key.startsWith("Arrow")) return;
      if (ctrlKey || metaKey) return void (tool.command?.(key.toLowerCase()) && event.preventDefault());
      if (!tool.key?.(key, camera.pixel, shiftKey)) {
        // The tool may have sent the key on to a text box.
        const moved = event.target === document.activeElement && steered(camera, key);
        if (!moved) return;
        setCamera(moved);
      }
      event.preventDefault();
    },
  };
}
