/** Every method and preset, as a case names it. It stands apart from the registry so that a page can list them without their code. */
export const methodNames: readonly string[] = [
  "fpm",
  "fpm:paper",
  "rbf-fd",
  "rbf-fd:paper",
  "pfem",
  "pfem:paper",
  "leapfrog",
  "staggered",
  "extrapolated",
  "stretched",
  "stretched:takeda",
  "lagrangian",
  "dg",
  "large-particle",
];
