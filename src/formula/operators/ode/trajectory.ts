// The solution of a system in one direction from its origin, through its doses, inputs and switches.
import type { IntegrationFailure } from "../../../findings/catalogue/convergence.js";
import { Integrator, type IntegratorOptions } from "../../../math/ode/integrator.js";
import type { StepPolynomial } from "../../../math/ode/vector-field.js";
import { addScaled } from "../../../math/vector.js";
import type { EquationSystem, Samples } from "../../graph/node.js";
import { BoundSystem, type CompiledSystem } from "./compiled-system.js";
import { lineAt } from "./input.js";
import { Modes } from "./modes.js";
import type { Stop } from "./schedule.js";
import { INPUT_NUMBERS } from "./sensitivities.js";

/** A system with its data, and how well it is to be solved. */
export interface InitialValueProblem {
  readonly system: EquationSystem;
  readonly compiled: CompiledSystem;
  readonly inputs: readonly Samples[];
  readonly stops: readonly Stop[];
  readonly tolerance: number;
  readonly maxSteps: number;
}

/** A step's polynomial, which holds until the time `to`. */
export interface SolvedStep {
  readonly polynomial: StepPolynomial;
  readonly to: number;
}

/** Where a rate depends on x, a step spans at most this fraction of the reach, so that it cannot pass over a pulse. */
const LONGEST_FORCED_STEP = 1 / 64;
/** The further steps that are allowed for each dose and each row of an input. */
const STEPS_PER_STOP = 100;
/** So many switches in a row, each after a negligible time, show that the solution is held at a switch. */
const MAX_CHATTER = 20;
/** That time, in the integrator's short steps. */
const NEGLIGIBLE = 1000;

export class Trajectory {
  failure: IntegrationFailure | undefined;
  private readonly parameters: Float64Array;
  private readonly field: BoundSystem;
  private readonly modes: Modes;
  private readonly integrator: Integrator;
  private readonly z: Float64Array;
  private readonly direction: number;
  /** The index of the next stop. */
  private stop: number;
  private stepsAllowed: number;
  private chatter = 0;

  /** `values` are the system's parameters. */
  constructor(
    private readonly problem: InitialValueProblem,
    values: readonly number[],
    { reach, openingStep }: Pick<IntegratorOptions, "reach" | "openingStep">,
  ) {
    const { system, compiled, stops, tolerance } = problem;
    const { firstMode, switches, derivatives, isForced } = compiled.equations;
    this.direction = Math.sign(reach);
    this.stepsAllowed = problem.maxSteps;
    this.parameters = new Float64Array(firstMode + 2 * switches.length);
    this.parameters.set(values);
    this.field = new BoundSystem(compiled, this.parameters);
    this.modes = new Modes(compiled, this.field, this.parameters);
    this.setInputs(system.origin);
    this.z = compiled.initial(this.parameters);
    // A dose at the origin comes after the initial values, and so belongs to the way forwards.
    const earlier = stops.findLastIndex(({ x }) => x < system.origin);
    this.stop = reach > 0 ? earlier + 1 : earlier;
    if (stops[this.stop]?.x === system.origin) this.passStop();
    this.modes.settle(this.z);
    this.integrator = new Integrator(this.field, this.z, {
      ...{ tolerance, reach, openingStep },
      longestStep: (isForced ? LONGEST_FORCED_STEP : 1) * Math.abs(reach),
      blockScales: derivatives.map((derivative) =>
        derivative.reduce((scale, j) => (values[j] ? scale / Math.abs(values[j]) : 0), 1),
      ),
    });
  }

  /** The next piece of the solution. Undefined if there is none, and then `failure` says why. */
  next(): SolvedStep | undefined {
    const { integrator, z, modes, field } = this;
    const { system, stops } = this.problem;
    while (this.failure === undefined) {
      if (integrator.attempts > this.stepsAllowed) return this.fail("steps");
      if (this.chatter > MAX_CHATTER) return this.fail("chatter");
      const until = (stops[this.stop]?.x ?? this.direction * Infinity) - system.origin;
      if (this.direction * (z[field.time] - until) >= 0) {
        this.passStop();
        modes.settle(z);
        integrator.restart();
        continue;
      }
      const polynomial = integrator.step(until);
      if (polynomial === undefined) {
        if (!this.crossesSwitchAhead()) return this.fail("singular");
        continue;
      }
      const change = modes.firstChange(polynomial, z[field.time], integrator.shortStep / NEGLIGIBLE);
      if (change) this.cross(...change, polynomial.from);
      return { polynomial, to: z[field.time] };
    }
    return undefined;
  }

  /** A rate such as `h > 0 ? -sqrt(h) : 0` has no value beyond its switch in the present mode, so no step can pass that. */
  private crossesSwitchAhead(): boolean {
    const { z, field } = this;
    const [beyond, rates] = [z.slice(), new Float64Array(field.width)];
    field.rates(z, rates);
    addScaled(beyond, this.direction * NEGLIGIBLE * this.integrator.shortStep, rates);
    if (this.modes.changedAt(beyond).length === 0) return false;
    this.cross(z.slice(), beyond, z[field.time]);
    return true;
  }

  private cross(before: Float64Array, beyond: Float64Array, since: number): void {
    const { z, integrator } = this;
    z.set(this.modes.cross(before, beyond));
    this.chatter = Math.abs(z[this.field.time] - since) <= 2 * NEGLIGIBLE * integrator.shortStep ? this.chatter + 1 : 0;
    integrator.restart();
  }

  private passStop(): void {
    const { z, parameters, direction } = this;
    const { system, compiled, inputs, stops } = this.problem;
    const { x, doses } = stops[this.stop];
    this.stop += direction;
    this.stepsAllowed += STEPS_PER_STOP;
    this.setInputs(x);
    for (const { statement, row } of doses) {
      inputs.forEach(({ dose, y }, k) => {
        if (dose === statement) parameters[system.parameterCount + INPUT_NUMBERS * k] = y[row];
      });
      addScaled(z, direction, compiled.dose(statement, parameters, z));
    }
  }

  private setInputs(x: number): void {
    const { system, inputs } = this.problem;
    inputs.forEach((input, k) => {
      if (input.dose !== undefined) return;
      const line = [...lineAt(input, x, this.direction < 0), x - system.origin];
      this.parameters.set(line, system.parameterCount + INPUT_NUMBERS * k);
    });
    this.field.update();
  }

  /** The state to blame is one that is not finite, or else the one that changes fastest for its size. */
  private fail(cause: IntegrationFailure["cause"]): undefined {
    const { z, field } = this;
    const { names, origin } = this.problem.system;
    const rates = new Float64Array(field.width);
    field.rates(z, rates);
    const speeds = names.map((_, i) => (z[i] === 0 ? 0 : Math.abs(rates[i] / z[i])));
    const [state] = [
      names.findIndex((_, i) => !Number.isFinite(z[i])),
      names.findIndex((_, i) => !Number.isFinite(rates[i])),
      speeds.indexOf(Math.max(...speeds)),
      0,
    ].filter((index) => index >= 0);
    this.failure = { cause, x: origin + z[field.time], state: names[state], value: z[state], rate: rates[state] };
    return undefined;
  }
}
