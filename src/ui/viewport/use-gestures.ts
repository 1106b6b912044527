import { type HTMLAttributes, type PointerEvent, type RefObject, useEffect, useEffectEvent, useRef } from "react";
import { between, distance, type Point } from "../../geometry/polygon.ts";
import type { Camera } from "./camera.ts";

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
}

/** Pixels that the pointer may wander before a press becomes a drag. */
const CLICK_SLACK = 3;

interface Press {
  screen: Point;
  model: Point;
  drag: Drag | undefined;
  moved: boolean;
}

/** Turns pointer and wheel events into a tool's calls, panning and zooming. */
export function useGestures(
  element: RefObject<HTMLElement | null>,
  camera: Camera,
  setCamera: (camera: Camera) => void,
  tool: Tool,
  setHover: (pointer: Pointer | undefined) => void,
): HTMLAttributes<HTMLElement> {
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
    const target = element.current!;
    target.addEventListener("wheel", zoom, { passive: false });
    return () => target.removeEventListener("wheel", zoom);
  }, [element]);

  function onPointerMove(event: PointerEvent): void {
    const press = presses.current.get(event.pointerId);
    setHover(pointerOf(event));
    if (!press) return tool.hover?.();
    const screen = screenOf(event);
    press.moved ||= distance(screen, press.screen) > CLICK_SLACK;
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
    onPointerMove,
    onPointerDown(event) {
      if (event.button > 1) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const pointer = pointerOf(event);
      const drag = event.button === 0 && presses.current.size === 0 ? tool.press?.(pointer) : undefined;
      presses.current.set(event.pointerId, { screen: screenOf(event), model: pointer.at, drag, moved: false });
    },
    onPointerUp(event) {
      const press = presses.current.get(event.pointerId);
      presses.current.delete(event.pointerId);
      if (press?.moved) press.drag?.end?.(pointerOf(event));
      else if (press && event.button === 0) tool.click?.(pointerOf(event));
    },
    onPointerCancel: (event) => presses.current.delete(event.pointerId),
    onPointerLeave: () => setHover(undefined),
    onDoubleClick: (event) => tool.doubleClick?.(pointerOf(event)),
    onKeyDown(event) {
      const used =
        event.ctrlKey || event.metaKey
          ? tool.command?.(event.key.toLowerCase())
          : tool.key?.(event.key, camera.pixel, event.shiftKey);
      if (used) event.preventDefault();
    },
  };
}
