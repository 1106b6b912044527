/** The control of an embed that stands for the editors of the cell and the part. */
export const DRAWING = "drawing";
