import { create } from "zustand";
import { useCase } from "./case-store.ts";

/** Whether the user has asked how far the tensor on screen can be trusted. */
export const useTrust = create(() => ({ asked: false }));

/** Whether the card is open: because the case asks for it, which the cell's own run then answers, or because the user did. */
export function useTrustLane(): "cell" | "trust" | undefined {
  const document = useCase();
  const asked = useTrust((trust) => trust.asked);
  return document.study === "cell" && document.accuracy ? "cell" : asked ? "trust" : undefined;
}
