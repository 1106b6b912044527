import { create } from "zustand";

/** Whether the user has asked how far the tensor on screen can be trusted. */
export const useTrust = create(() => ({ asked: false }));
