// What a coarse triangle of a part that breaks stands for.
export const LINEAR = 0;
export const CELLED = 1;
export const RESOLVED = 2;
