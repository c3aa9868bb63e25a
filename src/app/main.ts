import { enclosedSource } from "./embedded-file.js";
import { Session } from "./session.js";
import { INITIAL_STATE } from "./state/state.js";
import { Store } from "./state/store.js";
import { pageView } from "./views/page.js";

const addressOf = (script: string): string => URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

const store = new Store({ ...INITIAL_STATE, source: enclosedSource() });
const session = new Session(store, { reader: addressOf(READER_SCRIPT), fitter: addressOf(FITTER_SCRIPT) });
document.body.append(...pageView(store, session));
