import { type Lesson, parseLesson } from "./parse.ts";

const FILES = import.meta.glob<string>("./text/*.txt", { query: "?raw", import: "default", eager: true });

/** In the order of the numbers that their files start with. The rest of a file's name is the lesson's address. */
export const LESSONS: Lesson[] = Object.keys(FILES)
  .toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }))
  .map((file) => parseLesson(file.replace(/^.*\/(?:\d+-)?|\.txt$/g, ""), FILES[file]));
