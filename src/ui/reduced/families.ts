// The three coefficients of Abdulle and Bai (2012), section 5.1, for x in the unit square.
const SMOOTH = ["x1^2 + 0.2 + (x2+1)*(sin(2*pi*y1)+2)", "x2^2 + 0.05 + (x1*x2+1)*(sin(2*pi*y2)+2)"];
const EDGES = ["3*x1 + x2^2 + 0.5", "exp(-x1-x2)*(cos(2*pi*y1)+2)"];
const [ACROSS, UP] = ["y1", "y2"].map((y) => `abs(frac(${y})-0.5) < 1/6`);

export const FAMILIES = [
  { label: "Smooth and affine", resolution: 64, diagonal: SMOOTH },
  {
    label: "Affine, with jumps",
    resolution: 30,
    diagonal: SMOOTH.map(
      (corners, i) => `${ACROSS} && ${UP} ? x1+x2+1 : ${ACROSS} || ${UP} ? ${EDGES[i]} : ${corners}`,
    ),
  },
  {
    label: "Not affine",
    resolution: 48,
    diagonal: [
      "((x1^2 + sin(2*pi*y1) + 1.2)*(x1*x2 + sin(4*pi*y1) + 1.5))^(-1/2)",
      "1/((x1*x2 + sin(5*pi*frac(y2)) + 1.2)*(x2^2*cos(2*pi*y2) + x1 + 1.5))",
    ],
  },
];
