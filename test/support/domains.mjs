export const LAYOUTS = ["hex", "grid", "scattered"];

/** Each about 4 m by 3 m, with a west side: a line, a box, a box with a hole, and a polygon with a notch. */
export const DOMAINS = [
  { interval: [0, 4] },
  { box: [0, 0, 4, 3] },
  {
    box: [0, 0, 4, 3],
    holes: [
      [
        [1.5, 1],
        [2.2, 1.2],
        [2, 2],
        [1.4, 1.7],
      ],
    ],
  },
  {
    polygon: [
      [0, 0],
      [4, 0.5],
      [3.5, 3],
      [2, 2],
      [0, 3],
    ],
  },
];
