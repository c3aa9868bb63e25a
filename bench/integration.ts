// One solution of differential equations with all their sensitivities, against SUNDIALS CVODES.
import { benchFile, compiled } from "./harness/programs.js";
import { available, race } from "./harness/race.js";
import { inScratchFolder } from "./harness/scratch.js";
import { digits, speedTargets } from "./harness/standings.js";
import { printTable } from "./harness/table.js";

const PROBLEMS = {
  "predator-prey": {
    model: "H' = a*H - b*H*L; L' = d*H*L - c*L; H(0) = H0; L(0) = L0; H",
    values: { a: 0.7, b: 0.036, d: 0.011, c: 0.55, H0: 85, L0: 9 },
    t: Array.from({ length: 44 }, (_, i) => (i + 1) / 2),
    passes: 2000,
  },
  robertson: {
    model: "A' = -k1*A + k3*B*C; B' = k1*A - k3*B*C - k2*B^2; C' = k2*B^2; A(0) = 1; B(0) = 0; C(0) = 0; A",
    values: { k1: 0.04, k3: 1e4, k2: 3e7 },
    t: Array.from({ length: 37 }, (_, i) => 10 ** (i / 4 - 4)),
    passes: 200,
  },
};

export async function run(): Promise<void> {
  await inScratchFolder(async (folder) => {
    const flags = ["-lsundials_cvodes", "-lsundials_nvecserial"];
    const peers = available({ CVODES: () => compiled("cvodes.cc", "cvodes/cvodes.h", flags, folder) });
    for (const [name, problem] of Object.entries(PROBLEMS)) {
      console.log(`\n${name}: one pass with sensitivities, at a relative tolerance of 1e-8`);
      const theirs = Object.entries(peers).map(([peer, command]) => [
        peer,
        [...command, name, ...[problem.passes, ...problem.t].map(String)],
      ]);
      const standings = await race({
        hippofit: [process.execPath, benchFile("ours/integration.mjs"), JSON.stringify(problem)],
        ...Object.fromEntries(theirs),
      });
      const [ours] = standings.values();
      printTable(
        Array.from(standings, ([program, standing]) => ({
          program,
          µs: 1e6 * standing.seconds,
          "digits that agree": standing === ours ? "" : digits(standing.values, ours.values),
        })),
      );
      printTable(speedTargets(standings, "hippofit", { CVODES: 1 }));
    }
  });
}
