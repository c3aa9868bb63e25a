import { BUILT_INS } from "../../../src/models/built-in/catalogue.js";
import { CIRCUIT_ELEMENTS } from "../../../src/models/built-in/circuits.js";
import { BACKGROUNDS } from "../../../src/models/built-in/sized.js";
import builtIns from "../fixtures/built-ins.json" with { type: "json" };
import lineShapes from "../fixtures/line-shapes.json" with { type: "json" };

/** The stored answers for each built-in model. */
export const references = { ...builtIns, ...lineShapes };

/** The built-in models that are one real curve of x alone. Splines and circuits have tests of their own. */
export const PLAIN_MODELS = [...BUILT_INS].filter(([name]) => !(name in BACKGROUNDS || name in CIRCUIT_ELEMENTS));
