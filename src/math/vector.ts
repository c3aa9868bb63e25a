export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function maxAbs(v: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < v.length; i++) largest = Math.max(largest, Math.abs(v[i]));
  return largest;
}

/** The Euclidean length, free of overflow and underflow in the squares. */
export function norm(v: Float64Array): number {
  const squares = dot(v, v);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = maxAbs(v);
  if (!(largest > 0 && largest < Infinity)) return largest;
  let sum = 0;
  for (let i = 0; i < v.length; i++) sum += (v[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** y += factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

export function concatenate(vectors: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(vectors.reduce((length, vector) => length + vector.length, 0));
  let next = 0;
  for (const vector of vectors) {
    all.set(vector, next);
    next += vector.length;
  }
  return all;
}

/** As `Float64Array.from`, which is ten times slower. */
export function vectorOf<Item>(items: readonly Item[], read: (item: Item) => number): Float64Array {
  const vector = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) vector[i] = read(items[i]);
  return vector;
}

/** The minimum and maximum, ignoring NaN. */
export function extent(values: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}
