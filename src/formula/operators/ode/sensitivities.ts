// Forward sensitivities: the equations of the states' derivatives in the parameters, which are solved along with them.
import { Graph, type Node } from "../../graph/graph.js";
import type { EquationSystem } from "../../graph/node.js";
import { reachable, substitute, substituteAll } from "../../graph/traverse.js";
import { isAffineAlong } from "../../structure/linear.js";
import type { Differentiator } from "../operator.js";
import { holdSwitches, type Switch } from "./switches.js";

/** The parameters that the states are differentiated by, in ascending order: none for the states themselves. */
export type Derivative = readonly number[];

/** The numbers that describe an input between two rows: a value, a slope, and the time at which it has that value. */
export const INPUT_NUMBERS = 3;

/**
 * A system with a block of components for each derivative. Column c of the graph is component c, and the time comes last.
 * The parameters are the system's own, the numbers of each input, the modes, and the modes after a switch.
 */
export class SensitivityEquations {
  readonly graph = new Graph();
  /** Of each block, which may be more than the system has. */
  readonly states: number;
  readonly firstMode: number;
  readonly switches: readonly Switch[];
  /** Whether a rate depends on x other than through inputs. */
  readonly isForced: boolean;
  readonly rates: readonly Node[];
  readonly initial: readonly Node[];
  /** What each dose statement adds to the components. */
  readonly doses: readonly (readonly Node[])[];
  private readonly time: Node;
  private readonly partials = new Map<Node, Map<Node, Node>>();

  /** The `derivatives` must be in order of their length, and hold every part of each. */
  constructor(
    system: EquationSystem,
    readonly derivatives: readonly Derivative[],
    private readonly differentiate: Differentiator,
  ) {
    const { graph } = this;
    const [n, zero] = [system.rates.length, graph.constant(0)];
    this.firstMode = system.parameterCount + INPUT_NUMBERS * system.inputCount;
    const time = graph.column(n);
    const [rates, initial, amounts] = withInputsAsLines(graph, system);
    const held = holdSwitches(graph, rates, this.firstMode);
    // A switching function that winds, such as sin(w·t), is integrated too, so that no step passes over its roots.
    const watched = [...new Set(held.switches.map(({ switching }) => switching))]
      .filter((switching) => !isAffineAlong(switching, time))
      .map((switching) =>
        graph.apply(
          "select",
          graph.apply("<", graph.apply("abs", switching), graph.constant(Infinity)),
          switching,
          zero,
        ),
      );
    this.states = n + watched.length;
    this.time = graph.column(this.states * derivatives.length);
    const placed = (nodes: readonly Node[]): Node[] => substituteAll(graph, nodes, new Map([[time, this.time]]));
    const padded = (nodes: readonly Node[]): Node[] => [...nodes, ...watched.map(() => zero)];
    this.switches = held.switches.map((each) => {
      const [wanted, switching] = placed([each.wanted, each.switching]);
      return { wanted, switching };
    });
    this.isForced = reachable(system.rates).some(({ op, value }) => op === "column" && value === n);
    this.rates = this.withSensitivities(placed([...held.rates, ...watched]));
    this.initial = this.withSensitivities(padded(placed(initial)));
    this.doses = placed(amounts).map((amount, k) =>
      this.withSensitivities(padded(rates.map((_, i) => (i === system.doses[k].state ? amount : zero)))),
    );
  }

  /** That of the states, by rows. */
  jacobian(): Node[] {
    const rates = this.rates.slice(0, this.states);
    return rates.flatMap((rate) => rates.map((_, j) => this.partial(rate, this.graph.column(j))));
  }

  /**
   * The components just after a switch, given those just before. The switch lies at the time τ where the switching
   * function g has a fixed value, so dτ/dp = −(dg/dp)/(dg/dt). Differentiating z⁺(τ) = J(τ) for any component gives
   * dz⁺/dp = dJ/dp + (dJ/dt − ż⁺)·dτ/dp.
   */
  jump(switching: Node): Node[] {
    const { graph, states, switches, firstMode } = this;
    const after = new Map(
      switches.map((_, k) => [graph.parameter(firstMode + k), graph.parameter(firstMode + switches.length + k)]),
    );
    const speed = this.alongTime(switching);
    const jumped = Array.from({ length: states }, (_, i) => graph.column(i));
    for (const derivative of this.derivatives.slice(1)) {
      const [parent, j] = [this.offsetOf(derivative.slice(0, -1)), derivative[derivative.length - 1]];
      const motion = graph.multiplyNoNaN(this.alongParameter(switching, j), graph.divide(graph.constant(-1), speed));
      jumped.forEach((node, c) => after.set(graph.column(c), node));
      for (let c = parent; c < parent + states; c++) {
        const change = graph.subtract(this.alongTime(jumped[c]), substitute(graph, this.rates[c], after));
        jumped.push(graph.add(this.alongParameter(jumped[c], j), graph.multiplyNoNaN(change, motion)));
      }
    }
    return jumped;
  }

  /** The first component of a derivative's block. */
  offsetOf(derivative: Derivative): number {
    return (
      this.states *
      this.derivatives.findIndex(
        (each) => each.length === derivative.length && each.every((j, k) => j === derivative[k]),
      )
    );
  }

  /** An expression for each state, followed by their derivatives. */
  private withSensitivities(nodes: readonly Node[]): Node[] {
    const all = [...nodes];
    for (const derivative of this.derivatives.slice(1)) {
      const parent = this.offsetOf(derivative.slice(0, -1));
      for (let i = 0; i < this.states; i++)
        all.push(this.alongParameter(all[parent + i], derivative[derivative.length - 1]));
    }
    return all;
  }

  /** The derivative in parameter j at a fixed time, through the components too. */
  private alongParameter(node: Node, j: number): Node {
    const { graph, states } = this;
    return this.total(node, graph.parameter(j), (c) => {
      const higher = [...this.derivatives[Math.floor(c / states)], j].sort((a, b) => a - b);
      return graph.column(this.offsetOf(higher) + (c % states));
    });
  }

  private alongTime(node: Node): Node {
    return this.total(node, this.time, (c) => this.rates[c]);
  }

  private total(node: Node, leaf: Node, changeOf: (component: number) => Node): Node {
    const { graph } = this;
    const through = [...this.partialsOf(node)].filter(([each]) => each.op === "column" && each !== this.time);
    return graph.sum([
      this.partial(node, leaf),
      ...through.map(([{ value }, partial]) => graph.multiplyNoNaN(partial, changeOf(value))),
    ]);
  }

  private partial(node: Node, leaf: Node): Node {
    return this.partialsOf(node).get(leaf) ?? this.graph.constant(0);
  }

  private partialsOf(node: Node): Map<Node, Node> {
    const known = this.partials.get(node);
    if (known) return known;
    const leaves = reachable([node]).filter(({ op }) => op === "column" || op === "parameter");
    const partials = new Map(this.differentiate(this.graph, node, leaves).map((partial, k) => [leaves[k], partial]));
    this.partials.set(node, partials);
    return partials;
  }
}

/** The system's rates, initial values and amounts of doses in another graph. */
function withInputsAsLines(graph: Graph, system: EquationSystem): Node[][] {
  const { rates, initial, doses, parameterCount } = system;
  const groups = [rates, initial, doses.map(({ amount }) => amount)];
  const inputs = reachable(groups.flat()).filter(({ op, value }) => op === "parameter" && value >= parameterCount);
  const lineOf = (input: Node): Node => {
    const first = parameterCount + INPUT_NUMBERS * (input.value - parameterCount);
    const [value, slope, since] = [0, 1, 2].map((k) => graph.parameter(first + k));
    return graph.add(value, graph.multiply(slope, graph.subtract(graph.column(rates.length), since)));
  };
  const lines = new Map(inputs.map((input) => [input, lineOf(input)]));
  return groups.map((nodes) => substituteAll(graph, nodes, lines));
}
