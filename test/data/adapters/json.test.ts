import { expect, test } from "vitest";
import { parseTable } from "../../../src/index.js";
import { read, refusal, warningsOf } from "../read.js";

test.each([
  '[{"x":1,"y":2},{"x":3}]',
  '\ufeff [\n {"x": "1", "y": 2},\n {"y": null, "x": 3}\n]',
  '{"x":[1,3],"y":[2,NaN]}',
  '```json\n{"x":[1,3],"y":[2,null]}\n```\n',
  '[["x","y"],[1,2],[3,null]]',
  '{"x":{"0":1,"1":3},"y":{"0":2,"1":null}}',
  '{"0":{"x":1,"y":2},"1":{"x":3,"y":null}}',
  '{"columns":["x","y"],"index":[0,1],"data":[[1,2],[3,null]]}',
  '{"result":{"rows":[{"x":1,"y":2},{"x":3}]}}',
  '{"run":5,"data":{"x":[1,3],"y":[2,null]}}',
  '{"x":1,"y":2}\r\n\r\n{"x":3,"y":NaN}\r\n',
])("reads %s", (text) => expect(read(text)).toEqual({ x: [1, 3], y: [2, NaN] }));

test("nested objects become dotted names, and text keeps the word NaN", () => {
  expect(read('[{"a":{"b":-Infinity},"n":"NaN \\" Infinity"}]')).toEqual({ "a.b": [-Infinity], n: ['NaN " Infinity'] });
});

test("members outside the table are named", () => {
  expect(warningsOf(parseTable('{"run":5,"x":[1]}'))).toContain('"run"');
});

test.each<[string, RegExp]>([
  ['[{"x":1},{"x":', /bad-json.*cut off/],
  ['{"x":1}\n{"x":2}\n{"x"', /bad-json: Line 3/],
  ['{"x":1}\n\n{"x":"oops"}\n{"x":2}\n', /not-a-number: Line 3/],
  ['{"a":[{"x":1}],"b":[{"x":2}]}', /several tables: "a" and "b"/],
  ['{"x":[1,2],"y":[1]}', /unequal-columns/],
  ["[]", /no rows/],
])("refuses %s", (text, message) => expect(refusal(() => read(text))).toMatch(message));

test("identifiers of many digits stay apart, and digits in strings and fractions stay as they are", () => {
  const data = parseTable(
    '{"id": [20240310123456789, 20240310123456790], "y": [0.12345678901234567, 1], "note": [":1234567890123456", "NaN?"]}',
  );
  expect(data.labels("id")).toEqual(["20240310123456789", "20240310123456790"]);
  expect(data.column("y")[0]).toBe(Number("0.12345678901234567"));
  expect(data.labels("note")).toEqual([":1234567890123456", "NaN?"]);
});
