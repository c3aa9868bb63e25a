// What the linter cannot check: it overlooks imports of types, and knows nothing of names across files.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";

const sources = new Map(
  readdirSync("src", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => [join("src", name), readFileSync(join("src", name), "utf8")]),
);

it("has no ring of imports, not even of types", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) expect.fail([...path.slice(path.indexOf(file)), file].join(" imports "));
    if (cleared.has(file)) return;
    for (const [, target] of sources.get(file).matchAll(/from "(\.[^"]+)\.js"/g))
      visit(join(dirname(file), `${target}.ts`), [...path, file]);
    cleared.add(file);
  };
  for (const file of sources.keys()) visit(file, []);
  expect(cleared.size).toBeGreaterThan(100);
});

it("defines each type name once", () => {
  const definition = /^(?:export )?(?:abstract )?(?:class|interface|type) (\w+)/gm;
  const names = [...sources.values()].flatMap((text) => [...text.matchAll(definition)].map(([, name]) => name));
  expect(names).toContain("StatedFCN");
  expect(names.filter((name, k) => names.indexOf(name) < k)).toEqual([]);
});

it("makes warnings only in the catalogue", () => {
  const makers = [...sources].filter(([, text]) => /import \{[^}]*\bwarning\b[^}]*\}/.test(text)).map(([file]) => file);
  expect(new Set(makers.map(dirname))).toEqual(new Set([join("src", "findings", "catalogue")]));
});
