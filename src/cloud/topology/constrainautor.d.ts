// The package ships TypeScript source as its types, which does not compile as an ES module; tsconfig points here.
export default class Constrainautor {
  constructor(delaunay: { triangles: Uint32Array; halfedges: Int32Array });
  constrainOne(from: number, to: number): number;
}
