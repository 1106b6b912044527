// All that the first picture needs of the course.
import { GraduationCap } from "lucide-react";
import { type ComponentType, type ReactElement, useEffect, useState } from "react";
import { showProblem } from "../state/view-store.ts";
import { useCourse } from "./store.ts";

export const COURSE_BUTTON_ID = "course-button";

export function CourseButton(): ReactElement {
  const open = useCourse((course) => course.open);
  return (
    <button
      id={COURSE_BUTTON_ID}
      type="button"
      aria-label="Course"
      aria-pressed={open}
      onClick={() => useCourse.setState({ open: !open })}
    >
      <GraduationCap size={16} />
      <span>Course</span>
    </button>
  );
}

export function CourseDock(): ReactElement | null {
  const open = useCourse((course) => course.open);
  const [loaded, setLoaded] = useState<{ Dock: ComponentType }>();
  useEffect(() => {
    if (!open) return;
    import("./Dock.tsx").then(setLoaded, (error) => {
      useCourse.setState({ open: false });
      showProblem("The course cannot be loaded", error);
    });
  }, [open]);
  return open && loaded ? <loaded.Dock /> : null;
}
