// What a user does, as a doubly linked chain of actions.
import { Alias, Attribute, Element, ElementList, Order, Validate, xs } from "xml-bindery";

export const NOT_NEGATIVE = xs.restrict(xs.double, { minInclusive: 0 });

/** Something that the system offers. Actions share it, so it is known by its identity. */
export class Operation {
  @Attribute() name = "";
}

/** How often each operation is called, on average. */
export type Calls = Map<Operation, number>;

/** An object is written in full where it is first met, so each action holds the rest of its chain. */
export abstract class Action {
  @Element({ type: () => Action, required: false }) predecessor?: Action;
  @Element({ type: () => Action, required: false }) successor?: Action;

  /** Adds the calls that this action makes if it is reached `times` times. */
  countCalls(_calls: Calls, _times: number): void {}
}

@Alias("start")
export class Start extends Action {}

@Alias("stop")
export class Stop extends Action {}

export class Behaviour {
  @Element({ type: Start }) start = new Start();

  /** From the start to the stop. */
  get actions(): Action[] {
    const actions: Action[] = [];
    for (let action: Action | undefined = this.start; action; action = action.successor) {
      // This also rules out a chain that runs in a circle.
      if (action.predecessor !== actions.at(-1)) throw new Error("An action is not its predecessor's successor.");
      actions.push(action);
    }
    return actions;
  }

  @Validate()
  validate(): void {
    if (!(this.actions.at(-1) instanceof Stop)) throw new Error("A behaviour must end in a stop.");
  }

  countCalls(calls: Calls, times: number): void {
    for (const action of this.actions) action.countCalls(calls, times);
  }
}

// `@Order` puts what an action does before the chain that follows it.
@Alias("call")
@Order({ elements: ["predecessor", "operation"] })
export class SystemCall extends Action {
  @Element({ type: Operation }) operation!: Operation;

  override countCalls(calls: Calls, times: number): void {
    calls.set(this.operation, (calls.get(this.operation) ?? 0) + times);
  }
}

@Alias("delay")
export class Delay extends Action {
  @Attribute({ type: NOT_NEGATIVE }) seconds = 0;
}

@Alias("loop")
@Order({ elements: ["predecessor", "body"] })
export class Loop extends Action {
  @Attribute({ type: xs.unsignedInt }) iterations = 0;
  @Element({ type: Behaviour }) body!: Behaviour;

  override countCalls(calls: Calls, times: number): void {
    this.body.countCalls(calls, times * this.iterations);
  }
}

export class Transition {
  @Attribute({ type: xs.restrict(NOT_NEGATIVE, { maxInclusive: 1 }) }) probability = 0;
  @Element({ type: Behaviour }) behaviour!: Behaviour;
}

/** Allows for rounding: ten times 0.1 is not 1 in doubles. */
const TOLERANCE = 1e-9;

@Alias("branch")
@Order({ elements: ["predecessor", "transition"] })
export class Branch extends Action {
  @ElementList({ type: Transition, entry: "transition", inline: true }) transitions: Transition[] = [];

  @Validate()
  validate(): void {
    const sum = this.transitions.reduce((total, { probability }) => total + probability, 0);
    if (!(Math.abs(sum - 1) <= TOLERANCE)) throw new RangeError(`A branch's probabilities sum to ${sum}, not to 1.`);
  }

  override countCalls(calls: Calls, times: number): void {
    for (const { probability, behaviour } of this.transitions) behaviour.countCalls(calls, times * probability);
  }
}
