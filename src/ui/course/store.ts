import { create } from "zustand";

export const useCourse = create(() => ({ open: false }));
