import { type Command, InvalidArgumentError, Option } from "commander";
import { checkOutput } from "../../io/check-output.js";

interface AppFlags {
  readonly out?: string;
  readonly port?: number;
  readonly open: boolean;
}

const EXAMPLES = `
Examples:
  hippofit app
  hippofit app data/decay.csv
  hippofit app --out page.html`;

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}

/** Adds `hippofit app [FILE]`. */
export function addAppCommand(program: Command): void {
  program
    .command("app")
    .description("fit in the browser: drop a file, type a formula, see the fit")
    .argument("[file]", "a table to start with")
    .addOption(
      new Option("--out <file>", "write the page, with the table in it, as one file to share").conflicts("port"),
    )
    .option("--port <number>", "serve on this port of 127.0.0.1 (default: any free one)", portNumber)
    .option("--no-open", "only print the address")
    .addHelpText("after", EXAMPLES)
    .action(runApp);
}

async function runApp(file: string | undefined, { out, port = 0, open }: AppFlags): Promise<void> {
  const { pageWith } = await import("./page.js");
  const page = await pageWith(file, { isShared: out !== undefined });
  if (out !== undefined) {
    const { writeWhole } = await import("../../../node/write/write-file.js");
    const inputs = file === undefined ? [] : [file];
    await checkOutput(out, { flag: "--out", endings: [".html", ".htm"] }, inputs);
    return writeWhole(out, page, inputs);
  }
  const [{ servePage }, { openInBrowser }] = await Promise.all([import("./serve.js"), import("./browser.js")]);
  const address = await servePage(page, port);
  console.log(address);
  console.error("The page is served to this computer only. Press Ctrl-C to stop; a page that is open goes on working.");
  if (open) openInBrowser(address, () => console.error("No browser could be started. Open the address in one."));
}
