/** Holds one state, and tells each watcher when the part that it watches has changed. */
export class Store<State extends object> {
  #state: State;
  readonly #watchers: (() => void)[] = [];

  constructor(state: State) {
    this.#state = state;
  }

  get state(): State {
    return this.#state;
  }

  update(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    for (const watcher of this.#watchers) watcher();
  }

  /** Calls `react` now, and whenever one of the values that `select` gives is another. */
  watch<const Values extends readonly unknown[]>(
    select: (state: State) => Values,
    react: NoInfer<(...values: Values) => void>,
  ): void {
    let seen: Values | undefined;
    const watcher = (): void => {
      const values = select(this.#state);
      if (seen?.every((value, k) => Object.is(value, values[k]))) return;
      seen = values;
      react(...values);
    };
    this.#watchers.push(watcher);
    watcher();
  }
}
