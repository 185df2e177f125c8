/** Every method and preset, as a case names it. */
export const methodNames: readonly string[] = ["fpm", "fpm:paper", "rbf-fd", "rbf-fd:paper", "pfem", "pfem:paper"];
