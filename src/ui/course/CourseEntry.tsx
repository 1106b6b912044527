// All that the first picture needs of the course.
import { GraduationCap } from "lucide-react";
import type { ReactElement } from "react";
import { useCourse } from "./store.ts";

export function CourseButton(): ReactElement {
  const open = useCourse((course) => course.open);
  return (
    <button type="button" aria-label="Course" aria-pressed={open} onClick={() => useCourse.setState({ open: !open })}>
      <GraduationCap size={16} />
      <span>Course</span>
    </button>
  );
}

export function CourseDock(): ReactElement | null {
  return useCourse((course) => course.open) ? <aside className="course" aria-label="Course" /> : null;
}
