import builtIns from "../fixtures/built-ins.json" with { type: "json" };
import lineShapes from "../fixtures/line-shapes.json" with { type: "json" };

/** The stored answers for each built-in model. */
export const references = { ...builtIns, ...lineShapes };
