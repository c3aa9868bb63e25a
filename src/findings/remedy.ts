/** The options that a message can propose, by where they are given. */
export interface RemedyKeys {
  /** Of `readTable` and `parseTable`. */
  read:
    | "comment"
    | "dateOrder"
    | "decimal"
    | "delimiter"
    | "encoding"
    | "format"
    | "header"
    | "missing"
    | "sheet"
    | "skipFooter"
    | "skipRows"
    | "table";
  /** Of a fit's spec, or of the options of `minimize`. */
  spec:
    | "autocorrelation"
    | "bins"
    | "cost"
    | "covariance"
    | "errorScale"
    | "fixed"
    | "limits"
    | "loss"
    | "lossScale"
    | "maxEvaluations"
    | "maxIterations"
    | "method"
    | "noise"
    | "range"
    | "search"
    | "sigma"
    | "start"
    | "timeLimit"
    | "trials"
    | "x"
    | "y";
  /** Of `band` and `solveX`, which describe a new measurement. */
  measurement: "binWidth" | "sigma" | "trials";
}

export type RemedyValue = string | number | boolean | readonly string[];

/** An option that a message advises to set. A front end can show it as a flag or a button, in place of its key. */
export type Remedy = {
  [Scope in keyof RemedyKeys]: {
    /** Where the option is given. */
    readonly scope: Scope;
    readonly key: RemedyKeys[Scope];
    /** Absent if the user has to choose it. */
    readonly value?: RemedyValue;
    /** Where the message names the option, as `message.slice` takes it. */
    readonly span: readonly [start: number, end: number];
  };
}[keyof RemedyKeys];

export type MeasurementKey = RemedyKeys["measurement"];
