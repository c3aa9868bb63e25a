// Builds the browser page: one HTML file that holds its styles, its script and the scripts of its two workers.
import { createHash } from "node:crypto";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

// The readers of binary tables share a module with the one that opens files. That part is shaken out.
const withoutNode = {
  name: "without-node",
  setup: (bundler) => bundler.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false })),
};

async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2023",
    charset: "ascii",
    legalComments: "none",
    loader: { ".csv": "text" },
    plugins: [withoutNode],
    logLevel: "warning",
    ...options,
  });
  const [{ imports, inputs }] = Object.values(metafile.outputs);
  if (imports.length > 0) throw new Error(`${entry} needs ${imports[0].path}, which a browser does not have.`);
  const used = Object.entries(inputs).filter(([, { bytesInOutput }]) => bytesInOutput > 0);
  return { text: outputFiles[0].text, inputs: Object.fromEntries(used) };
}

const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const escapeText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><path d="M2 27c9 0 8-22 14-22s5 22 14 22" fill="none" stroke="#d55e00" stroke-width="4" stroke-linecap="round"/></svg>`;

/** The text of the page. `hippofit app FILE` puts the file in place of the comment in its body. */
export async function buildApp(ownLicence) {
  const [reader, fitter, style] = await Promise.all(
    ["workers/reader.ts", "workers/fitter.ts", "styles/page.css"].map((entry) => bundle(`src/app/${entry}`)),
  );
  const define = { READER_SCRIPT: JSON.stringify(reader.text), FITTER_SCRIPT: JSON.stringify(fitter.text) };
  const main = await bundle("src/app/main.ts", { define });
  // esbuild escapes "</script", but "<!--" also changes how a script element is parsed.
  const script = main.text.replaceAll("<!--", "\\x3c!--");
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style.text)}`,
    "worker-src blob:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const licences = licencesOf({ inputs: { ...reader.inputs, ...fitter.inputs, ...main.inputs } });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hippofit</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style.text}</style>
</head>
<body>
<noscript>hippofit needs JavaScript. It fits on this computer, and sends nothing anywhere.</noscript>
<!--enclosed file-->
<script>${script}</script>
<template id="licences">
${escapeText(`hippofit\n\n${ownLicence}\nThis page also contains:\n\n${licences}`)}</template>
</body>
</html>
`;
}
