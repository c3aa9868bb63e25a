import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";

/** Up to this Poisson mean or number of trials, events are simulated one by one. Larger cases are reduced to it. */
const MAX_DIRECT_COUNT = 16;

/** One step of SplitMix64: a one-to-one map that sends neighbouring integers far apart. */
function splitMix64(bits: bigint): bigint {
  let z = BigInt.asUintN(64, bits + 0x9e3779b97f4a7c15n);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
  return z ^ (z >> 31n);
}

/** Hashes (seed, stream) into a generator state. Unlike jumping ahead, this costs the same for every stream. */
function initialState(seed: number, stream: number): number[] {
  const [seedBits, streamBits] = new BigUint64Array(Float64Array.of(seed, stream).buffer);
  const first = splitMix64(splitMix64(seedBits) ^ streamBits);
  const second = splitMix64(first ^ seedBits);
  return [first >> 32n, first, second >> 32n, second].map((word) => Number(BigInt.asIntN(32, word)));
}

/** Seeded random numbers. The streams of one seed are independent: give each replicate its index. */
export class Random {
  readonly #generator: RandomGenerator;
  #spareNormal: number | undefined;

  constructor(seed: number, stream = 0) {
    this.#generator = xoroshiro128plusFromState(initialState(seed, stream));
  }

  /** Uniform on [0, 1). */
  uniform(): number {
    return uniformFloat64(this.#generator);
  }

  /** One of 0, 1, …, n − 1. */
  integer(n: number): number {
    return uniformInt(this.#generator, 0, n - 1);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spareNormal = v * scale;
      return u * scale;
    }
  }

  /** A Poisson count; NaN unless the mean is finite and not negative. Exact at any size (Knuth, section 3.4.1). */
  poisson(mean: number): number {
    if (!(mean >= 0 && mean < Infinity)) return NaN;
    if (mean > MAX_DIRECT_COUNT) {
      const events = Math.floor(0.875 * mean);
      const time = this.gamma(events);
      return time < mean ? events + this.poisson(mean - time) : this.binomial(events - 1, mean / time);
    }
    const threshold = Math.exp(-mean);
    let count = 0;
    for (let product = this.uniform(); product > threshold; product *= this.uniform()) count++;
    return count;
  }

  /**
   * Successes in n trials; NaN unless n is a count and p a probability. A large n is halved recursively by drawing the
   * median of n uniform variables, which has a beta distribution.
   */
  binomial(n: number, p: number): number {
    if (!(Number.isInteger(n) && n >= 0 && p >= 0 && p <= 1)) return NaN;
    if (n > MAX_DIRECT_COUNT) {
      const rank = 1 + Math.floor(n / 2);
      const below = this.gamma(rank);
      const median = below / (below + this.gamma(n + 1 - rank));
      if (median >= p) return this.binomial(rank - 1, p / median);
      return rank + this.binomial(n - rank, (p - median) / (1 - median));
    }
    let count = 0;
    for (let trial = 0; trial < n; trial++) if (this.uniform() < p) count++;
    return count;
  }

  /** Gamma with a scale of 1, by the method of Marsaglia and Tsang. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const t = z / Math.sqrt(9 * d);
      const growth = t * (3 + t * (3 + t));
      if (t > -1 && Math.log(this.uniform()) < 0.5 * z * z + d * (3 * Math.log1p(t) - growth)) return d * (1 + growth);
    }
  }
}
