import { create } from "zustand";

/** The query parameter that names a lesson. Empty, it opens the list of lessons. */
export const PARAMETER = "lesson";

interface CourseState {
  open: boolean;
  /** The name of the lesson on show; without one, the list is. */
  lesson: string | undefined;
  /** The address named a lesson and brought no case, so the lesson's own is yet to be opened. */
  awaitsCase: boolean;
}

function placeInAddress(): Pick<CourseState, "open" | "lesson"> {
  const named = new URLSearchParams(location.search).get(PARAMETER);
  return { open: named !== null, lesson: named || undefined };
}

// This module is in the first chunk, since it must read the address before a case is written into it.
export const useCourse = create<CourseState>(() => ({
  ...placeInAddress(),
  awaitsCase: Boolean(placeInAddress().lesson) && location.hash.length <= 1 && !history.state?.fragment,
}));

addEventListener("popstate", () => useCourse.setState(placeInAddress()));

useCourse.subscribe(({ open, lesson }) => {
  const address = new URL(location.href);
  if (open) address.searchParams.set(PARAMETER, lesson ?? "");
  else address.searchParams.delete(PARAMETER);
  history.replaceState(history.state, "", address);
});
