import { addScaled, dot, norm } from "../math/vector.js";

/** What is left of a vector below this fraction of its length is rounding. */
const DEPENDENT = 1e-10;

/** Takes out of a vector its parts along an orthonormal basis. */
export function projectOut(vector: Float64Array, basis: readonly Float64Array[]): void {
  for (const known of basis) addScaled(vector, -dot(known, vector), known);
}

/** Adds a vector to an orthonormal basis, unless it lies in its span, by Gram-Schmidt done twice. It is overwritten. */
export function extendBasis(basis: Float64Array[], vector: Float64Array): void {
  const length = norm(vector);
  projectOut(vector, basis);
  projectOut(vector, basis);
  const left = norm(vector);
  if (!(left > DEPENDENT * length)) return;
  for (let i = 0; i < vector.length; i++) vector[i] /= left;
  basis.push(vector);
}
