import { expect, it } from "vitest";
import { fit, FitResult } from "../../../src/index.js";
import { expectRefusal, simulate } from "../../simulate.js";

const cubic = (x) => 1 + x - 0.3 * x * x + 0.02 * x ** 3;
const exact = simulate(cubic, { noise: 0 });

it("bspline has the uniform cubic basis, on knots that divide the fit's range", () => {
  const fixed = { b1: 0, b2: 0, b3: 48, b4: 0, b5: 0 };
  const result = fit(exact, { model: "bspline(5)", fixed });
  expect([...result.predict([0, 2.5, 5, 7.5, 10])]).toEqual([8, 23, 32, 23, 8].map((y) => expect.closeTo(y, 12)));
  expect(fit(exact, { model: "bspline(5)", fixed, range: [2, 6] }).predict(4)).toBeCloseTo(32, 12);
});

it.each([4, 9])("bspline(%d) holds any cubic, also once it is saved", (count) => {
  const result = fit(exact, { model: `bspline(${count})` });
  expect(result.free).toHaveLength(count);
  expect(FitResult.fromJSON(JSON.stringify(result)).predict(3.3)).toBeCloseTo(cubic(3.3), 10);
});

it.each(["bspline(3)", "bspline(101)", "bspline(4.5)"])("%s is refused", (model) => {
  expectRefusal(() => fit(exact, { model }), "wrong-arguments", /from 4 to 100/);
});
