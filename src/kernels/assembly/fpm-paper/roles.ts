// The values of the field `role`.

export enum Role {
  /** In the band along the shore, which the finite-volume scheme takes. It has no gradient. */
  Shore,
  /** That scheme takes it too, but its cloud is under water. */
  Boundary,
  Solved,
}
