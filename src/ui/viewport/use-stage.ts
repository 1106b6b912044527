import { type RefCallback, type RefObject, useCallback, useLayoutEffect, useState } from "react";
import type { Stage } from "./stage.ts";

/** The width and height of an element, which are 0 until it is laid out. */
export function useSize(target: RefObject<HTMLElement | null>): number[] {
  const [size, setSize] = useState([0, 0]);
  useLayoutEffect(() => {
    const element = target.current!;
    const observer = new ResizeObserver(() => setSize([element.clientWidth, element.clientHeight]));
    observer.observe(element);
    return () => observer.disconnect();
  }, [target]);
  return size;
}

const stages = new WeakMap<Element, Stage>();

/** The stage that draws on a viewport's surface. */
export function stageOn(surface: Element): Stage | undefined {
  const canvas = surface.querySelector("canvas");
  return canvas ? stages.get(canvas) : undefined;
}

/** A stage on a canvas of its own, in the element that takes `mountCanvas` as its ref. */
export function useStage<Kind extends Stage>(
  Scene: new (canvas: HTMLCanvasElement) => Kind,
): { stage?: Kind; unavailable?: boolean; mountCanvas: RefCallback<HTMLDivElement> } {
  const [state, setState] = useState<{ stage?: Kind; unavailable?: boolean }>({});
  const mountCanvas = useCallback(
    (holder: HTMLDivElement) => {
      const canvas = holder.appendChild(document.createElement("canvas"));
      let stage: Kind | undefined;
      try {
        stage = new Scene(canvas);
        stages.set(canvas, stage);
      } catch {
        // Numbers and plots do not need it.
      }
      setState({ stage, unavailable: !stage });
      return () => {
        canvas.remove();
        stage?.dispose();
      };
    },
    [Scene],
  );
  return { ...state, mountCanvas };
}
